package dev.orrery.proto.internal;

import java.util.HexFormat;

/** Puts users' text into messages, where it must stay text. */
public final class Text {
    private static final int LONGEST_QUOTE = 80;

    private Text() {}

    /** In quotes, shortened if long, and printable. */
    public static String quote(String text) {
        boolean cut = text.codePointCount(0, text.length()) > LONGEST_QUOTE;
        return "'" + printable(cut ? text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "..." : text) + "'";
    }

    /** With escapes in place of whatever would break a line of a log or steer a terminal. */
    public static String printable(String text) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            out.append(isUnsafe(next) ? escape(next) : next);
        }
        return out.toString();
    }

    /** Control characters, line separators, and the marks that reverse the direction of text. */
    static boolean isUnsafe(int character) {
        return Character.isISOControl(character)
                || (character >= 0x2028 && character <= 0x202E)
                || (character >= 0x2066 && character <= 0x2069);
    }

    static String escape(int character) {
        return "\\u" + HexFormat.of().toHexDigits((char) character);
    }
}
