package dev.orrery.server.internal.access;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The tokens that a running server honours, which follow their file. While that cannot be read, it honours none: to go
 * on with the old ones would hide a revocation. Safe for any thread.
 */
public final class Tokens {
    /** What anybody may be told while there is a {@link #problem}. */
    public static final String UNREADABLE = "the server cannot read its token file; its log has the details";

    private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);

    private record Version(
            FileStamp stamp,
            Map<String, StoredToken> byId,
            @Nullable String problem) {}

    private final TokenFile file;
    private volatile Version current;
    private volatile Runnable listener = () -> {};

    /** Throws {@link IOException}, with a message of one line, if the file cannot be read. */
    public Tokens(Path path) throws IOException {
        file = new TokenFile(path);
        current = new Version(FileStamp.of(path), load(), null);
    }

    private Map<String, StoredToken> load() throws IOException {
        return file.read().stream()
                .collect(Collectors.toMap(token -> token.grant().id(), token -> token));
    }

    /** It runs on whichever thread has noticed the change. */
    public void onChange(Runnable newListener) {
        listener = newListener;
    }

    /** This looks at the file's stamp, so that a request never meets tokens older than the command before it. */
    public Grant authenticate(String token) {
        if (!FileStamp.of(file.path()).equals(current.stamp())) {
            reload();
        }
        Version version = current;
        if (version.problem() != null) {
            throw new Refused(503, UNREADABLE);
        }
        return TokenFile.idOf(token)
                .map(version.byId()::get)
                .filter(stored -> stored.matches(token))
                .orElseThrow(() -> new Refused(401, "the token is not one of this server's, or has been revoked"))
                .grant();
    }

    /** Whether its token is still there, with the same scope. */
    public boolean honours(Grant grant) {
        StoredToken stored = current.byId().get(grant.id());
        return stored != null && stored.grant().equals(grant);
    }

    public Optional<String> problem() {
        return Optional.ofNullable(current.problem());
    }

    /** Reads the file whatever its stamp, which may be too coarse to show a change. */
    public synchronized void reload() {
        Version old = current;
        FileStamp stamp = FileStamp.of(file.path());
        try {
            current = new Version(stamp, load(), null);
            if (old.problem() != null || !old.byId().equals(current.byId())) {
                LOG.info(
                        "The token file has changed; tokens in force: {}",
                        current.byId().size());
                listener.run();
            }
        } catch (IOException e) {
            // A file that is as it was can fail to open for reasons of the process, such as having too many open.
            if (e.getClass() == FileSystemException.class && stamp.equals(old.stamp())) {
                return;
            }
            String problem =
                    Text.printable(e.getMessage() + (e instanceof AccessDeniedException ? ": permission denied" : ""));
            current = new Version(stamp, Map.of(), problem);
            if (!problem.equals(old.problem())) {
                LOG.error("Refusing every token until the file is mended: {}", problem);
                listener.run();
            }
        }
    }
}
