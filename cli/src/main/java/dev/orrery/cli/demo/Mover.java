package dev.orrery.cli.demo;

import dev.orrery.client.Publisher;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Quaternion;
import dev.orrery.geo.ReferenceFrame;
import dev.orrery.time.JulianDate;
import org.joml.Quaterniond;

/** A simulated thing, whose place is a function of the seconds since the simulation began. */
sealed interface Mover {
    void publish(Publisher publisher, String id, JulianDate time, double seconds);

    /**
     * An aircraft or a ship that goes to and fro.
     *
     * @param start metres into the round trip at second zero
     * @param aside how far its lane bows out, as a fraction of each leg
     */
    record Shuttle(Route route, double start, double speed, double aside, double cruiseHeight) implements Mover {
        /** About a three-degree slope. */
        private static final double CLIMB = 0.05;

        @Override
        public void publish(Publisher publisher, String id, JulianDate time, double seconds) {
            double along = Math.abs(Math.IEEEremainder(start + speed * seconds, 2 * route.length()));
            publisher.position(
                    id,
                    time,
                    route.at(along, aside, Math.min(cruiseHeight, CLIMB * Math.min(along, route.length() - along))));
        }
    }

    /** A satellite on a circular orbit. Angles are radians. */
    record Orbiter(double radius, double inclination, double node, double phase) implements Mover {
        private static final double EARTH_GM = 3.986004418e14;

        double period() {
            return 2 * Math.PI * Math.sqrt(radius * radius * radius / EARTH_GM);
        }

        @Override
        public void publish(Publisher publisher, String id, JulianDate time, double seconds) {
            Quaternion turn = Quaternion.of(new Quaterniond()
                    .rotateZ(node)
                    .rotateX(inclination)
                    .rotateZ(phase + 2 * Math.PI * seconds / period()));
            publisher.position(
                    id,
                    time,
                    turn.rotate(new Cartesian3(radius, 0, 0)),
                    turn.rotate(new Cartesian3(0, 2 * Math.PI * radius / period(), 0)),
                    ReferenceFrame.INERTIAL);
        }
    }
}
