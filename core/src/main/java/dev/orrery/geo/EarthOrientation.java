package dev.orrery.geo;

import dev.orrery.time.JulianDate;

/** How the Earth is turned against the stars. The model leaves the theory to its user; the server uses IAU 2006/2000. */
@FunctionalInterface
public interface EarthOrientation {
    /** The rotation that turns an inertial (ICRF) vector into an Earth-fixed one. */
    Quaternion inertialToFixed(JulianDate time);
}
