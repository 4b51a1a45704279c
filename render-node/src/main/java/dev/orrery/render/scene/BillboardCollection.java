package dev.orrery.render.scene;

import dev.orrery.render.internal.gl.Sampler;
import dev.orrery.render.internal.gl.ShaderSource;

/** Images that face the camera, all from one texture atlas. */
public final class BillboardCollection extends MarkerCollection<Billboard> {
    private final SpriteBatch batch = new SpriteBatch(ShaderSource.of("sprite.vert", "sprite.frag"), Sampler.MIPMAPPED);

    public BillboardCollection() {}

    @Override
    Billboard create(Object id) {
        return new Billboard(this, id, batch.atlas);
    }

    @Override
    void removed(Billboard billboard) {
        billboard.setImage(null);
    }

    @Override
    void write(Billboard billboard, Placement placement, int pickIndex) {
        billboard.write(batch, placement, pickIndex);
    }

    @Override
    DrawCommand finish(FrameState frame) {
        return batch.finish(frame.context());
    }

    @Override
    void closeObjects() {
        batch.close();
    }
}
