package dev.orrery.server.internal.source.table;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the cells of one column have been seen to hold. */
final class ColumnSurvey {
    private static final int MOST_DISTINCT = 100_000;

    long numbers;
    long texts;
    long booleans;
    /** Numbers with a zero in front, such as 0271, which are codes and not amounts. */
    long codes;
    /** Whether a number had a decimal point, or a decimal comma, that could not have parted thousands. */
    boolean provenPoint;

    boolean provenComma;
    /** Whether a number had a mark that could be either, as in 1,234. */
    boolean eitherMark;

    double greatest;

    /** Only for a column that could be the id, and only until a value comes again. */
    private @Nullable Set<String> distinct;

    private boolean repeats;

    ColumnSurvey(boolean mayBeId) {
        distinct = mayBeId ? new HashSet<>() : null;
    }

    void add(String cell) {
        if (Cells.isMissing(cell)) {
            return;
        }
        if (distinct != null && (distinct.size() < MOST_DISTINCT ? !distinct.add(cell) : distinct.contains(cell))) {
            repeats = true;
            distinct = null;
        }
        double number = Cells.number(cell, false);
        if (Double.isNaN(number)) {
            texts++;
            booleans += cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") ? 1 : 0;
            return;
        }
        numbers++;
        greatest = Math.max(greatest, Math.abs(number));
        codes += cell.length() > 1 && cell.charAt(0) == '0' && cell.chars().allMatch(Character::isDigit) ? 1 : 0;
        int point = cell.lastIndexOf('.');
        int comma = cell.lastIndexOf(',');
        if (point > comma ? !provenPoint : comma > point && !provenComma) {
            boolean open = number != Cells.number(cell, true);
            boolean decimal = !open && cell.indexOf(point > comma ? '.' : ',') == Math.max(point, comma);
            eitherMark |= open;
            provenPoint |= decimal && point > comma;
            provenComma |= decimal && comma > point;
        }
    }

    long filled() {
        return numbers + texts;
    }

    boolean repeats() {
        return repeats;
    }

    /** A few words among many numbers are taken for faults. */
    boolean isNumeric() {
        return codes == 0 && numbers > 4 * texts;
    }
}
