package dev.orrery.server.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.orrery.entity.Entity;
import dev.orrery.server.internal.store.Dataset;
import java.io.ByteArrayOutputStream;
import java.util.Collections;
import java.util.Iterator;

/** A dataset as text, entity by entity. The dataset may change between pages. */
public abstract class Pages {
    private static final int PAGE_BYTES = 256 << 10;

    private final Dataset dataset;
    private int nextSlot;
    private Iterator<byte[]> rest = Collections.emptyIterator();

    Pages(Dataset dataset) {
        this.dataset = dataset;
    }

    /** What comes before the first entity. */
    public abstract byte[] opening();

    /** An entity's text, in pieces of bounded size that are made as they are asked for. */
    public abstract Iterator<byte[]> textOf(Entity entity);

    abstract String closing();

    /** Adds about a page, and returns whether there is more. */
    public final boolean addPage(ByteArrayOutputStream text) {
        while (text.size() < PAGE_BYTES) {
            if (rest.hasNext()) {
                text.writeBytes(rest.next());
            } else if (nextSlot < dataset.slotCount()) {
                Entity entity = dataset.entity(nextSlot++);
                rest = entity == null ? rest : textOf(entity);
            } else {
                nextSlot = Integer.MAX_VALUE;
                text.writeBytes(closing().getBytes(UTF_8));
                return false;
            }
        }
        return true;
    }

    /** Whether the text has got as far as the entity in a slot. */
    public final boolean hasReached(int slot) {
        return slot < nextSlot;
    }

    final boolean holds(Entity entity) {
        return entity.equals(dataset.entities().get(entity.id()));
    }
}
