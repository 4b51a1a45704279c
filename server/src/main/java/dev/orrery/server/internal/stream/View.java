package dev.orrery.server.internal.stream;

import dev.orrery.proto.v1.FrameUpdate;
import dev.orrery.proto.v1.Keyframe;
import dev.orrery.proto.v1.ServerMessage;
import io.netty.buffer.ByteBuf;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The viewers who see the same frames. Each frame is encoded once, and every viewer is handed that buffer. One who is
 * not reading is passed over and never queued for; when it reads again it catches up by a keyframe of its own.
 */
final class View {
    private static final int PIECE_BYTES = 256 << 10;
    private static final int MOST_PIECES_PER_TICK = 8;

    private final ViewEncoder encoder;
    private final Set<Viewer> viewers = new LinkedHashSet<>();
    /** This tick's keyframe pieces, shared by viewers who joined together. */
    private final Map<PieceKey, Piece> pieces = new HashMap<>();

    private record PieceKey(int fromSlot, boolean skipped) {}

    private record Piece(Keyframe keyframe, ByteBuf message) {}

    View(ViewSpec spec) {
        encoder = new ViewEncoder(spec);
    }

    Set<Viewer> viewers() {
        return viewers;
    }

    /** See {@link ViewEncoder#named}. */
    @Nullable
    BitSet named(Evaluation evaluation) {
        return encoder.named(evaluation);
    }

    /** Returns whether any viewer now has the whole state. */
    boolean tick(Evaluation evaluation, RegionIndex index, int steps, boolean jumped) {
        FrameUpdate delta = encoder.encode(evaluation, index, steps, jumped);
        ByteBuf message = serialize(delta);
        boolean anyWhole = false;
        try {
            for (Viewer viewer : viewers) {
                deliver(viewer, message);
                anyWhole |= viewer.whole;
            }
        } finally {
            message.release();
            pieces.values().forEach(piece -> piece.message().release());
            pieces.clear();
        }
        return anyWhole && !delta.getPartial();
    }

    private void deliver(Viewer viewer, ByteBuf delta) {
        if (!viewer.outlet.isWritable()) {
            viewer.skipped |= viewer.whole;
            viewer.whole = false;
            viewer.nextSlot = 0;
            return;
        }
        if (viewer.whole || viewer.nextSlot > 0) {
            viewer.outlet.send(viewer.id, delta);
        }
        for (int i = 0; !viewer.whole && i < MOST_PIECES_PER_TICK && viewer.outlet.isWritable(); i++) {
            Piece piece = pieces.computeIfAbsent(new PieceKey(viewer.nextSlot, viewer.skipped), key -> {
                FrameUpdate frame = encoder.keyframe(key.fromSlot(), PIECE_BYTES, key.skipped());
                return new Piece(frame.getKeyframe(), serialize(frame));
            });
            viewer.outlet.send(viewer.id, piece.message());
            viewer.nextSlot = piece.keyframe().getNextSlot();
            viewer.whole = piece.keyframe().getLast();
            viewer.skipped &= !viewer.whole;
        }
    }

    private static ByteBuf serialize(FrameUpdate frame) {
        return Outlet.serialize(ServerMessage.newBuilder().setFrame(frame));
    }
}
