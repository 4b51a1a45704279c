package dev.orrery.server.internal.source;

import dev.orrery.proto.internal.Text;
import dev.orrery.server.internal.Refused;
import dev.orrery.server.internal.source.input.Content;
import dev.orrery.server.internal.source.input.Format;
import dev.orrery.server.internal.source.input.IngestOptions;
import dev.orrery.server.internal.source.table.JsonRecords;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells a file's format from its first few thousand characters. */
final class Recognition {
    private static final int SNIFFED_CHARACTERS = 1 << 14;
    private static final int SNIFFED_LINES = 50;
    private static final String KNOWN = "; the formats that can be read are "
            + Arrays.stream(Format.values()).map(Format::toString).collect(Collectors.joining(", "));
    private static final Pattern XML_ROOT = Pattern.compile("<(?:[\\w.-]+:)?([A-Za-z][\\w.-]*)");
    private static final Pattern JSON = Pattern.compile("\\{\\s*[\"'}/]|\\[\\s*(?:[\\[{\\]\"/]|-?[\\d.]+\\s*[,\\]]|$)");
    private static final Pattern SENTENCE =
            Pattern.compile("[$!](?:[A-Z][A-Z0-9]|--)[A-Z]{2,4},(?:[^*]{0,200}\\*\\p{XDigit}{2}|[\\d.]*,)");
    private static final Pattern BASE_STATION =
            Pattern.compile("^\"?(?:MSG|MLAT)\"?,\"?\\d\"?,|^(?:SEL|ID|AIR|STA|CLK),,");
    private static final Pattern OEM = Pattern.compile("^\\s*CCSDS_OEM_VERS\\s*=");
    private static final Pattern OTHER_CCSDS = Pattern.compile("^\\s*CCSDS_[A-Z]{3}_VERS\\s*=");

    private Recognition() {}

    static Format of(Content content, IngestOptions options) throws IOException {
        String start = content.start(SNIFFED_CHARACTERS).stripLeading();
        if (start.isEmpty()) {
            throw Refused.badInput("the file is empty");
        }
        if (start.startsWith("PK\3\4")) {
            throw unknown("a zip archive or a workbook; unpack it, or save its sheet as CSV");
        }
        if (start.startsWith("<")) {
            return ofXml(start);
        }
        String uncommented = start.lines().dropWhile(JsonRecords::isComment).collect(Collectors.joining("\n"));
        if (JSON.matcher(uncommented).lookingAt()) {
            return JsonRecords.recognises(uncommented, options) ? Format.JSONL : Format.CZML;
        }
        // A receiver's log may have binary messages between its sentences.
        List<String> lines = start.lines()
                .filter(line -> !line.isBlank())
                .limit(SNIFFED_LINES)
                .toList();
        if (count(lines, OEM) > 0) {
            return Format.OEM;
        } else if (count(lines, OTHER_CCSDS) > 0) {
            throw unknown("a CCSDS message, but not an OEM");
        } else if (4 * count(lines, SENTENCE) >= lines.size()) {
            return Format.NMEA;
        } else if (2 * count(lines, BASE_STATION) >= lines.size()) {
            return Format.SBS;
        } else if (start.chars().limit(1024).filter(next -> next < '\t').count() > 2) {
            throw unknown("not text");
        }
        return Format.CSV;
    }

    private static long count(List<String> lines, Pattern pattern) {
        return lines.stream().filter(pattern.asPredicate()).count();
    }

    private static Format ofXml(String start) {
        Matcher root = XML_ROOT.matcher(start.replaceAll("(?s)<!--.*?-->", ""));
        String name = root.find() ? root.group(1) : "";
        return switch (name) {
            case "gpx" -> Format.GPX;
            case "oem", "ndm" -> Format.OEM;
            default -> throw unknown("XML whose root is " + Text.quote(name));
        };
    }

    private static Refused unknown(String what) {
        return new Refused(415, "the file is " + what + KNOWN);
    }
}
