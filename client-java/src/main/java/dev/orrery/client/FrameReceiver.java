package dev.orrery.client;

import dev.orrery.proto.internal.FrameDecoder;
import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.time.JulianDate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Offers each whole frame to a taker. The changes of one that is not taken count towards the next. */
final class FrameReceiver implements Receiver {
    private final FrameDecoder decoder = new FrameDecoder();
    private final Frame frame = new Frame(decoder);
    private final Predicate<Frame> taker;

    FrameReceiver(Predicate<Frame> taker) {
        this.taker = taker;
    }

    @Override
    public @Nullable JulianDate receive(ServerMessage message) {
        if (!message.hasFrame() || !decoder.apply(message.getFrame()) || !taker.test(frame)) {
            return null;
        }
        decoder.clearChanges();
        frame.setReconnected(false);
        return decoder.time();
    }

    @Override
    public void resumed() {
        frame.setReconnected(true);
    }
}
