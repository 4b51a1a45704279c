package dev.orrery.server.internal.format;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.orrery.property.Samples;
import java.io.IOException;
import java.util.Arrays;

/**
 * Compresses a chunk losslessly. Each column is taken as 64-bit integers, which for doubles are their bits, and
 * differenced as many times, up to four, as makes it smallest. Smooth motion leaves residues of a byte or two.
 */
public final class ChunkCodec {
    private static final int HIGHEST_ORDER = 4;

    private ChunkCodec() {}

    public static byte[] encode(Samples samples) {
        int count = samples.size();
        int width = samples.width();
        byte[] bytes = new byte[10 + (width + 1) * (1 + 10 * count)];
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        try {
            out.writeUInt32NoTag(count);
            out.writeUInt32NoTag(width);
            long[] column = samples.taiNanos().clone();
            write(column, out);
            for (int component = 0; component < width; component++) {
                for (int i = 0; i < count; i++) {
                    column[i] = Double.doubleToRawLongBits(samples.rows()[i * width + component]);
                }
                write(column, out);
            }
        } catch (IOException e) {
            throw new IllegalStateException("the array has room for the worst case", e);
        }
        return Arrays.copyOf(bytes, out.getTotalBytesWritten());
    }

    private static void write(long[] column, CodedOutputStream out) throws IOException {
        int order = 0;
        for (int size = size(column); order < HIGHEST_ORDER; ) {
            difference(column, ++order);
            int smaller = size(column);
            if (smaller >= size) {
                sum(column, order--);
                break;
            }
            size = smaller;
        }
        out.writeUInt32NoTag(order);
        for (long residue : column) {
            out.writeSInt64NoTag(residue);
        }
    }

    /** In bits, which is near enough to choose by, and quicker than counting varints. */
    private static int size(long[] column) {
        int size = 0;
        for (long residue : column) {
            size += Long.SIZE - Long.numberOfLeadingZeros(residue ^ (residue >> 63));
        }
        return size;
    }

    /** Overflow wraps, and {@link #sum} wraps it back. */
    private static void difference(long[] column, int from) {
        for (int i = column.length - 1; i >= from; i--) {
            column[i] -= column[i - 1];
        }
    }

    private static void sum(long[] column, int from) {
        for (int i = from; i < column.length; i++) {
            column[i] += column[i - 1];
        }
    }

    /** The bytes have passed their checksum. */
    public static Samples decode(byte[] bytes) throws IOException {
        CodedInputStream in = CodedInputStream.newInstance(bytes);
        int count = in.readUInt32();
        int width = in.readUInt32();
        long[] times = read(new long[count], in);
        long[] column = new long[count];
        double[] rows = new double[count * width];
        for (int component = 0; component < width; component++) {
            read(column, in);
            for (int i = 0; i < count; i++) {
                rows[i * width + component] = Double.longBitsToDouble(column[i]);
            }
        }
        return new Samples(times, rows, width);
    }

    private static long[] read(long[] column, CodedInputStream in) throws IOException {
        int order = in.readUInt32();
        for (int i = 0; i < column.length; i++) {
            column[i] = in.readSInt64();
        }
        for (; order > 0; order--) {
            sum(column, order);
        }
        return column;
    }
}
