package dev.orrery.cli;

import dev.orrery.render.gl.NoDisplayException;
import dev.orrery.render.gl.OpenGlUnavailableException;
import dev.orrery.render.viewer.Viewer;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code orrery view}. */
@Command(
        name = "view",
        description = {
            "Shows the data on a globe, in a window.",
            "Drag to turn it, use the wheel to zoom, and click an entity to print its id."
        },
        sortOptions = false,
        footer = {"", "Example: orrery view http://localhost:7400/v1/datasets/fleet"})
final class ViewCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Mixin
    private SourceArguments sources = new SourceArguments();

    @Override
    public Integer call() throws IOException {
        try (Source source = sources.open(spec);
                Viewer viewer = Viewer.open(source.dataset())) {
            viewer.setPickListener((x, y, id) ->
                    new Pixel(x, y).printPick(id, spec.commandLine().getOut()));
            viewer.run();
        } catch (NoDisplayException e) {
            throw new Failures.Failure(Failures.describe(e) + "; 'orrery render' draws without one", e);
        } catch (OpenGlUnavailableException e) {
            throw new Failures.Failure(Failures.describe(e), e);
        }
        return 0;
    }
}
