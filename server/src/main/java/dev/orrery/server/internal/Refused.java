package dev.orrery.server.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request that is turned down for a reason that its sender can act on. Nothing has been changed. */
public final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final Logger LOG = LoggerFactory.getLogger(Refused.class);

    private final int status;

    /** The detail names the cause, the place and, where it is not plain, the remedy. */
    public Refused(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    public static Refused badInput(String detail) {
        return new Refused(400, detail);
    }

    public static Refused notFound(String detail) {
        return new Refused(404, detail);
    }

    public static Refused overLimit(String what, long limit) {
        return new Refused(413, what + " is past the limit of " + limit);
    }

    /** Any other failure is the server's own, and is logged. */
    public static Refused of(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException ? requireNonNullElse(failure.getCause(), failure) : failure;
        if (cause instanceof Refused refused) {
            return refused;
        }
        if (cause instanceof RejectedExecutionException) {
            return new Refused(503, "the server is shutting down");
        }
        LOG.error("A request failed", cause);
        return cause instanceof OutOfMemoryError
                ? new Refused(500, "the server ran out of memory; give it a larger heap, or send less at once")
                : new Refused(500, "the server failed; its log has the details");
    }

    /** The HTTP status. */
    public int status() {
        return status;
    }

    public String detail() {
        return requireNonNull(getMessage());
    }

    /** The same refusal, with a place in front. */
    public Refused at(String place) {
        return new Refused(status, place + ": " + detail());
    }
}
