package dev.orrery.server.internal.stream;

import dev.orrery.proto.v1.ServerMessage;
import dev.orrery.server.internal.Refused;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;

/** The connection to a viewer. */
public interface Outlet {
    /** False while it has as much waiting as it should. */
    boolean isWritable();

    /** Sends an encoded {@code ServerMessage} that lacks only its id. The caller keeps its reference to the buffer. */
    void send(long subscription, ByteBuf message);

    /** The subscription has ended, not at the viewer's wish. */
    void ended(long subscription, Refused reason);

    /** Into direct memory, from which every socket can send it with no copy. The caller releases it. */
    static ByteBuf serialize(ServerMessage.Builder message) {
        byte[] bytes = message.build().toByteArray();
        return ByteBufAllocator.DEFAULT.directBuffer(bytes.length).writeBytes(bytes);
    }
}
