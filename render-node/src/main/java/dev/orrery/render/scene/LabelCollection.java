package dev.orrery.render.scene;

import dev.orrery.render.gl.Sampler;
import dev.orrery.render.gl.ShaderSource;

/** Text that faces the camera, set in the bundled Inter, which covers Latin, Greek and Cyrillic. */
public final class LabelCollection extends MarkerCollection<Label> {
    private final SpriteBatch batch =
            new SpriteBatch(ShaderSource.of("sprite.vert", "sprite.frag", "TEXT"), Sampler.LINEAR);

    public LabelCollection() {}

    @Override
    Label create(Object id) {
        return new Label(this, id, batch.atlas);
    }

    @Override
    void removed(Label label) {
        label.setText("");
    }

    @Override
    void write(Label label, Placement placement, int pickIndex) {
        label.write(batch, placement, pickIndex);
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
