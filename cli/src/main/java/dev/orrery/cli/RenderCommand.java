package dev.orrery.cli;

import dev.orrery.geo.Cartographic;
import dev.orrery.proto.internal.Text;
import dev.orrery.render.gl.OpenGlUnavailableException;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.viewer.Snapshot;
import dev.orrery.time.JulianDate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code orrery render}. */
@Command(
        name = "render",
        description = "Draws one instant to a PNG file. Needs no display.",
        sortOptions = false,
        footer = {"", "Example: orrery render flights.czml --camera 2,46,1500000,0,-90 --out f.png"})
final class RenderCommand implements Callable<Integer> {
    private static final int LARGEST_SIDE = 8192;

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--out", paramLabel = "F.png", required = true, description = "The file to write.")
    private Path out = Path.of("");

    @Option(
            names = "--at",
            paramLabel = "TIME",
            description = "ISO 8601. With none: now for a live dataset, and otherwise the middle of the data.")
    private @Nullable JulianDate time;

    @Option(
            names = "--camera",
            paramLabel = "LON,LAT,HEIGHT,HEADING,PITCH",
            converter = CameraConverter.class,
            description = "Degrees and metres. A pitch of -90 looks straight down. With none, it frames the data.")
    private @Nullable Camera camera;

    @Option(names = "--size", paramLabel = "WxH", converter = SizeConverter.class, description = "Default: 1280x720.")
    private Size size = new Size(1280, 720);

    @Option(
            names = "--pick",
            paramLabel = "X,Y",
            converter = Pixel.Converter.class,
            description = "Prints the id of the entity at a pixel, counted from the top left.")
    private List<Pixel> picks = new ArrayList<>();

    @Mixin
    private SourceArguments sources = new SourceArguments();

    record Size(int width, int height) {}

    @Override
    public Integer call() throws IOException {
        for (Pixel pixel : picks) {
            if (pixel.x() >= size.width || pixel.y() >= size.height) {
                throw new ParameterException(
                        spec.commandLine(),
                        "--pick %d,%d is outside a picture of %dx%d"
                                .formatted(pixel.x(), pixel.y(), size.width, size.height));
            }
        }
        try (Source source = sources.open(spec);
                Snapshot snapshot = take(source)) {
            if (camera != null) {
                snapshot.scene().setCamera(camera);
            }
            snapshot.image().writePng(out);
            for (Pixel pixel : picks) {
                pixel.printPick(
                        snapshot.pick(pixel.x(), pixel.y()).orElse(null),
                        spec.commandLine().getOut());
            }
        } catch (OpenGlUnavailableException e) {
            throw new Failures.Failure(Failures.describe(e), e);
        }
        return 0;
    }

    private Snapshot take(Source source) {
        JulianDate at = time == null && source.localUrl().isPresent() ? source.defaultTime() : time;
        return at == null
                ? Snapshot.take(source.dataset(), size.width, size.height)
                : Snapshot.take(source.dataset(), at, size.width, size.height);
    }

    static final class SizeConverter implements ITypeConverter<Size> {
        private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,3})x([1-9]\\d{0,3})");

        @Override
        public Size convert(String text) {
            Matcher sides = FORM.matcher(text);
            Size size = sides.matches()
                    ? new Size(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2)))
                    : null;
            if (size == null || Math.max(size.width, size.height) > LARGEST_SIDE) {
                throw new TypeConversionException(
                        Text.quote(text) + " is not a size such as 1280x720, with sides from 1 to " + LARGEST_SIDE);
            }
            return size;
        }
    }

    static final class CameraConverter implements ITypeConverter<Camera> {
        @Override
        public Camera convert(String text) {
            String[] parts = text.split(",", -1);
            if (parts.length != 5) {
                throw new TypeConversionException(
                        Text.quote(text) + " is not five numbers such as 8.5,47.4,20000,0,-90");
            }
            return Camera.at(
                    Cartographic.ofDegrees(
                            number(parts[0], "longitude", -360, 360),
                            number(parts[1], "latitude", -90, 90),
                            number(parts[2], "height", -1_000_000, 1_000_000_000_000L)),
                    Math.toRadians(number(parts[3], "heading", -360, 360)),
                    Math.toRadians(number(parts[4], "pitch", -90, 90)));
        }

        private static double number(String text, String name, long least, long most) {
            String problem =
                    "the %s must be a number from %d to %d, not %s".formatted(name, least, most, Text.quote(text));
            try {
                double value = Double.parseDouble(text);
                if (value >= (double) least && value <= (double) most) {
                    return value;
                }
                throw new TypeConversionException(problem);
            } catch (NumberFormatException e) {
                throw new TypeConversionException(problem);
            }
        }
    }
}
