package dev.orrery.render.scene;

import dev.orrery.render.internal.gl.Context;
import dev.orrery.render.internal.gl.ShaderProgram;
import dev.orrery.render.internal.gl.ShaderSource;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** A scene's programs, compiled when first drawn with. The one unused for longest makes room. */
final class Programs implements AutoCloseable {
    private static final int CAPACITY = 256;

    private final Context context;
    private final Map<ShaderSource, ShaderProgram> programs = new LinkedHashMap<>(16, 0.75f, true);

    Programs(Context context) {
        this.context = context;
    }

    /** Good until the next call. */
    ShaderProgram get(ShaderSource source) {
        ShaderProgram program = programs.computeIfAbsent(source, key -> new ShaderProgram(context, key));
        if (programs.size() > CAPACITY) {
            Iterator<ShaderProgram> oldest = programs.values().iterator();
            oldest.next().close();
            oldest.remove();
        }
        return program;
    }

    @Override
    public void close() {
        programs.values().forEach(ShaderProgram::close);
        programs.clear();
    }
}
