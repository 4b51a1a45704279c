package dev.orrery.client;

import dev.orrery.entity.DataSourceClock;
import dev.orrery.proto.internal.Wire;
import dev.orrery.proto.v1.DatasetReply;
import dev.orrery.time.TimeInterval;

/** Makes what otherwise only a server's answer does. */
public final class DatasetInfos {
    private DatasetInfos() {}

    /** Of a dataset with one entity. Either argument may be null. */
    public static DatasetInfo of(TimeInterval<Void> span, DataSourceClock clock) {
        DatasetReply.Builder reply = DatasetReply.newBuilder().setEntities(1);
        if (span != null) {
            reply.setSpan(Wire.interval(span));
        }
        if (clock != null) {
            reply.getDocumentBuilder().setClock(Wire.clock(clock));
        }
        return new DatasetInfo(reply.build());
    }
}
