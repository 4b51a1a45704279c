package dev.orrery.server.internal.source.table;

import static java.util.Objects.requireNonNullElse;

import dev.orrery.server.internal.source.input.Decimals;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers and angles as people and spreadsheets write them. */
final class Cells {
    private static final int LONGEST_NUMBER = 48;
    private static final Set<String> MISSING =
            Set.of("", "-", "--", "?", "na", "n/a", "#n/a", "nan", "null", "none", "nil", "\\n", "nat", "<na>");
    private static final Pattern SPACED_THOUSANDS =
            Pattern.compile("(?<=\\d)[ \\u00A0\\u202F\\u2009'’](?=\\d{3}(?!\\d))");
    private static final int FULL_WIDTH_OFFSET = 0xFEE0;
    private static final Pattern NEGATIVE = Pattern.compile("^(?:\\(([\\d.,]+)\\)|([\\d.,]+)-)$");
    private static final Pattern BY_COMMAS = Pattern.compile("[+-]?[1-9]\\d{0,2}(?:,\\d{3})+(?:\\.\\d*)?");
    private static final Pattern BY_POINTS = Pattern.compile("[+-]?[1-9]\\d{0,2}(?:\\.\\d{3})+(?:,\\d*)?");
    private static final Pattern SEXAGESIMAL = Pattern.compile(
            "([NSEW+-])? ?(\\d{1,3}(?:\\.\\d+)?)(?:[°º:d ] ?(?:(\\d\\d?(?:\\.\\d+)?)(?:['′’:m ] ?(?:(\\d\\d?(?:\\.\\d+)?)(?:[\"″”s]|'')?)?)?)?)? ?([NSEW])?");

    private Cells() {}

    /** Whether a cell says that there is no value. */
    static boolean isMissing(String cell) {
        return cell.isEmpty() || (cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
    }

    /**
     * NaN if the cell is not a number.
     *
     * @param decimalComma settles only what could be read either way, such as {@code 1,234} and {@code 1.234}
     */
    static double number(String cell, boolean decimalComma) {
        double plain = decimalComma && cell.indexOf('.') >= 0 ? Double.NaN : Decimals.parse(cell);
        return !Double.isNaN(plain) || !mayBeNumber(cell) ? plain : Decimals.parse(plain(cell, decimalComma));
    }

    private static boolean mayBeNumber(String cell) {
        return !cell.isEmpty()
                && cell.length() <= LONGEST_NUMBER
                && !Character.isLetter(cell.charAt(0))
                && cell.indexOf(':') < 0;
    }

    /** With plain digits, and a minus in front in place of an accountant's brackets or a minus behind. */
    private static String ascii(String cell) {
        char[] text = cell.replace('−', '-').toCharArray();
        for (int i = 0; i < text.length; i++) {
            text[i] = text[i] > FULL_WIDTH_OFFSET + ' ' && text[i] <= FULL_WIDTH_OFFSET + '~'
                    ? (char) (text[i] - FULL_WIDTH_OFFSET)
                    : text[i];
        }
        return NEGATIVE.matcher(new String(text)).replaceFirst("-$1$2");
    }

    /** Without thousands separators, and with a decimal point. */
    static String plain(String cell, boolean decimalComma) {
        String text = SPACED_THOUSANDS.matcher(ascii(cell)).replaceAll("");
        boolean byCommas = BY_COMMAS.matcher(text).matches();
        boolean byPoints = BY_POINTS.matcher(text).matches();
        boolean oneMark =
                text.chars().filter(next -> next == ',' || next == '.').count() == 1;
        if (byCommas && !(oneMark && decimalComma)) {
            return text.replace(",", "");
        }
        return (byPoints && (!oneMark || decimalComma) ? text.replace(".", "") : text).replace(',', '.');
    }

    /**
     * A coordinate: a number with either decimal mark, or degrees, minutes and seconds. NaN if it is neither.
     *
     * @param hemispheres the letters that it may have, such as {@code NS}
     */
    static double angle(String cell, String hemispheres) {
        double plain = Decimals.parse(cell);
        if (!Double.isNaN(plain) || cell.length() > LONGEST_NUMBER) {
            return plain;
        }
        String text = ascii(cell).replace(',', '.');
        plain = Decimals.parse(text);
        Matcher parts = SEXAGESIMAL.matcher(text);
        if (!Double.isNaN(plain) || !parts.matches() || (parts.group(1) != null && parts.group(5) != null)) {
            return plain;
        }
        String sign = requireNonNullElse(parts.group(1), requireNonNullElse(parts.group(5), "+"));
        double minutes = Double.parseDouble(requireNonNullElse(parts.group(3), "0"));
        double seconds = Double.parseDouble(requireNonNullElse(parts.group(4), "0"));
        if (minutes >= 60 || seconds > 60 || !(hemispheres + "+-").contains(sign)) {
            return Double.NaN;
        }
        return ("SW-".contains(sign) ? -1 : 1) * (Double.parseDouble(parts.group(2)) + minutes / 60 + seconds / 3600);
    }
}
