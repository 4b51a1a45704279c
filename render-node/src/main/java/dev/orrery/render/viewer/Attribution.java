package dev.orrery.render.viewer;

import dev.orrery.render.Image;
import dev.orrery.render.internal.gl.Framebuffer;
import dev.orrery.render.scene.Scene;
import dev.orrery.render.scene.internal.SceneAccess;
import dev.orrery.render.viewer.internal.Box;
import dev.orrery.render.viewer.internal.Canvas;
import dev.orrery.render.viewer.internal.Theme;

/** The credit that map tiles ask for, in the corner of the window and of every picture. */
final class Attribution {
    private Attribution() {}

    /** At the bottom right of a box. */
    static void draw(Canvas canvas, Box room, String credit) {
        double width = Math.min(Math.ceil(canvas.lettering().width(credit, Theme.SMALL)) + 12, room.width());
        Box box = room.last(width).row(room.bottom() - 18, 18);
        canvas.fill(box, 0, Theme.SHADE);
        canvas.lettering().centre(credit, box.inset(4, 0), Theme.SMALL.in(Theme.TEXT));
    }

    /** What the scene has ready, with the credit on it. */
    static Image picture(Scene scene, Canvas canvas, String credit) {
        Framebuffer picture = SceneAccess.draw(scene);
        picture.bind();
        double ratio = scene.view().pixelRatio();
        canvas.frame(
                picture.width(),
                picture.height(),
                ratio,
                () -> draw(canvas, new Box(0, 0, picture.width() / ratio, picture.height() / ratio), credit));
        return picture.read();
    }
}
