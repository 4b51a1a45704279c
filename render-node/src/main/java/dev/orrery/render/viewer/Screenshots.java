package dev.orrery.render.viewer;

import dev.orrery.render.Image;
import dev.orrery.time.JulianDate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Saves pictures under the time that they show, never over another file. */
final class Screenshots {
    private Screenshots() {}

    static Path save(Image picture, JulianDate time, Path folder) {
        String stem = "orrery-" + Formats.date(time) + "-"
                + Formats.timeOfDay(time, false).replace(":", "");
        try {
            for (int copy = 1; ; copy++) {
                Path file = folder.resolve(stem + (copy == 1 ? "" : "-" + copy) + ".png");
                if (claim(file)) {
                    picture.writePng(file);
                    return file;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot save a screenshot in " + folder, e);
        }
    }

    private static boolean claim(Path file) throws IOException {
        try {
            Files.createFile(file);
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        }
    }
}
