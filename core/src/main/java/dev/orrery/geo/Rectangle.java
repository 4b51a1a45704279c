package dev.orrery.geo;

/** A range of longitudes and latitudes, in radians. It crosses the antimeridian when west exceeds east. */
public record Rectangle(double west, double south, double east, double north) {
    public static Rectangle ofDegrees(double west, double south, double east, double north) {
        return new Rectangle(Math.toRadians(west), Math.toRadians(south), Math.toRadians(east), Math.toRadians(north));
    }

    /** The angle from the west edge eastward to the east edge. */
    public double width() {
        return east >= west ? east - west : east - west + 2 * Math.PI;
    }

    /** The angle from the south edge to the north edge. */
    public double height() {
        return north - south;
    }

    /** Edges count as inside. A pole lies at every longitude. */
    public boolean contains(Cartographic place) {
        if (place.latitude() < south || place.latitude() > north) {
            return false;
        }
        double eastward = place.longitude() - west;
        eastward -= 2 * Math.PI * Math.floor(eastward / (2 * Math.PI));
        return eastward <= width() || Math.abs(place.latitude()) == Math.PI / 2;
    }
}
