package dev.orrery.geo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;

class BoundingSphereTest {
    @Property(tries = 100, seed = "1")
    void enclosesItsPointsBeforeAndAfterAShear(@ForAll long seed) {
        Random random = new Random(seed);
        List<Cartesian3> points = Stream.generate(
                        () -> new Cartesian3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()))
                .limit(20)
                .toList();
        Matrix4d shear = new Matrix4d().translate(5, 0, 1).scale(3, 1, 0.2).rotateXYZ(1, random.nextDouble(), 2);
        BoundingSphere sphere = BoundingSphere.fromPoints(points);
        assertThat(points).allSatisfy(point -> {
            assertThat(sphere.distanceTo(point)).isLessThan(1e-12);
            assertThat(sphere.transform(shear).distanceTo(Cartesian3.of(shear.transformPosition(point.toVector()))))
                    .isLessThan(1e-12);
        });
    }

    @Test
    void unionIsTheSmallestSphereAroundBoth() {
        BoundingSphere large = new BoundingSphere(Cartesian3.ZERO, 3);
        assertThat(large.union(new BoundingSphere(new Cartesian3(4, 0, 0), 1)))
                .isEqualTo(new BoundingSphere(new Cartesian3(1, 0, 0), 4));
        assertThat(new BoundingSphere(new Cartesian3(1, 0, 0), 1).union(large)).isEqualTo(large);
    }
}
