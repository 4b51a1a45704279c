package dev.orrery.server.internal;

/** The bounds on what clients may ask of the server. Past one, a request is refused and nothing is applied. */
public record Limits(
        int messageBytes,
        long fileBytes,
        int nesting,
        int idBytes,
        int textBytes,
        int degree,
        int datasets,
        int entities,
        int properties,
        int connections,
        int subscriptions,
        int rate) {
    public static final Limits DEFAULT =
            new Limits(16 << 20, 4L << 30, 64, 4 << 10, 8 << 20, 19, 1000, 5_000_000, 1000, 10_000, 64, 120);
}
