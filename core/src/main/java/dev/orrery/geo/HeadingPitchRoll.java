package dev.orrery.geo;

/**
 * An attitude in radians against the local east-north-up frame, as in CesiumJS: heading turns about -z, pitch about -y
 * and roll about +x. With all three zero, +x points east.
 */
public record HeadingPitchRoll(double heading, double pitch, double roll) {
    public static HeadingPitchRoll ofDegrees(double heading, double pitch, double roll) {
        return new HeadingPitchRoll(Math.toRadians(heading), Math.toRadians(pitch), Math.toRadians(roll));
    }
}
