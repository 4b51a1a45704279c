package dev.orrery.server.internal.http;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import dev.orrery.proto.v1.ClientMessage;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A {@code ClientMessage} that publishes, with its batch still as it came. The journal takes those bytes, so a batch is
 * parsed once and never serialised.
 */
record Publication(long id, ByteString batch) {
    private static final int ID = (ClientMessage.ID_FIELD_NUMBER << 3) | WireFormat.WIRETYPE_VARINT;
    private static final int PUBLISH = (ClientMessage.PUBLISH_FIELD_NUMBER << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED;

    /** More than any sensible sender makes, and few enough that joining them costs nothing. */
    private static final int MOST_PIECES = 8;

    /** Null unless the message has a batch and nothing else, but for an id. The array must not change afterwards. */
    static @Nullable Publication in(byte[] message) throws IOException {
        CodedInputStream in = UnsafeByteOperations.unsafeWrap(message).newCodedInput();
        in.enableAliasing(true);
        long id = 0;
        ByteString batch = ByteString.EMPTY;
        int pieces = 0;
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            if (tag == ID) {
                id = in.readUInt64();
            } else if (tag == PUBLISH && ++pieces <= MOST_PIECES) {
                // A message that is given in pieces means the same as the pieces joined.
                batch = batch.concat(in.readBytes());
            } else {
                return null;
            }
        }
        return pieces == 0 ? null : new Publication(id, batch);
    }
}
