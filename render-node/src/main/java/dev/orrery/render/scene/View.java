package dev.orrery.render.scene;

import dev.orrery.geo.BoundingSphere;
import dev.orrery.geo.Cartesian2;
import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Ellipsoid;
import dev.orrery.geo.Occluder;
import dev.orrery.render.internal.gl.ShaderProgram;
import java.util.Optional;
import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;

/** A camera together with the size of its picture: what can be seen, and at which pixel. Immutable. */
public final class View {
    /** Metres to the nearest thing that can be seen. There is no farthest. */
    static final double NEAR = 0.05;

    private static final double RADIUS = Ellipsoid.WGS84.equatorialRadius();
    private static final double STRETCH = RADIUS / Ellipsoid.WGS84.polarRadius();

    /** Smaller than the Earth by more than its deepest trench, so that nothing on the near side is ever culled. */
    private static final BoundingSphere CORE =
            new BoundingSphere(Cartesian3.ZERO, Ellipsoid.WGS84.polarRadius() - 12e3);

    private final Camera camera;
    private final int width;
    private final int height;
    private final double pixelRatio;
    private final boolean globeShown;
    private final boolean hasGlobe;
    private final double focalLength;
    private final Matrix3d fixedToEye;
    private final Occluder occluder;
    private final Cartesian3 stretchedEye;
    private final double clearance;

    /** A view of the globe on an ordinary screen. */
    public View(Camera camera, int width, int height) {
        this(camera, width, height, 1, true);
    }

    View(Camera camera, int width, int height, double pixelRatio, boolean globeShown) {
        this.camera = camera;
        this.width = width;
        this.height = height;
        this.pixelRatio = pixelRatio;
        this.globeShown = globeShown;
        focalLength = Math.max(width, height) / (2 * Math.tan(camera.fieldOfView() / 2));
        fixedToEye = new Matrix3d(
                        camera.right().toVector(),
                        camera.up().toVector(),
                        camera.direction().toVector().negate())
                .transpose();
        occluder = new Occluder(CORE, camera.position());
        stretchedEye = stretch(camera.position());
        clearance = stretchedEye.dot(stretchedEye) - RADIUS * RADIUS;
        hasGlobe = globeShown && clearance > 0;
    }

    public Camera camera() {
        return camera;
    }

    /** The same picture from another camera. */
    public View withCamera(Camera other) {
        return new View(other, width, height, pixelRatio, globeShown);
    }

    /** In pixels. */
    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** How many of the picture's pixels are drawn for each pixel that a size or a width asks for. */
    public double pixelRatio() {
        return pixelRatio;
    }

    /** The size of one pixel at a distance ahead of the camera. */
    public double metresPerPixel(double distance) {
        return distance / focalLength;
    }

    /** Where a position falls, in pixels from the top left; empty if it is behind the camera. */
    public Optional<Cartesian2> toWindow(Cartesian3 position) {
        Vector3d eye = toEye(position.x(), position.y(), position.z(), new Vector3d());
        return -eye.z < NEAR ? Optional.empty() : Optional.of(new Cartesian2(windowX(eye), height - windowY(eye)));
    }

    /** The unit direction from the camera through a place in the picture, given in pixels from the top left. */
    public Cartesian3 rayThrough(double x, double y) {
        Vector3d ray = new Vector3d(x - width / 2.0, height / 2.0 - y, -focalLength);
        return Cartesian3.of(fixedToEye.transformTranspose(ray).normalize());
    }

    /** The point of the ellipsoid that is seen at a place in the picture; empty for the sky. */
    public Optional<Cartesian3> pickEllipsoid(double x, double y) {
        Cartesian3 ray = rayThrough(x, y);
        Cartesian3 stretched = stretch(ray);
        double approach = -stretchedEye.dot(stretched);
        double discriminant = approach * approach - stretched.dot(stretched) * clearance;
        if (clearance <= 0 || approach <= 0 || discriminant < 0) {
            return Optional.empty();
        }
        return Optional.of(camera.position().plus(ray.times(clearance / (approach + Math.sqrt(discriminant)))));
    }

    /** False only if all of the sphere is more than {@code margin} pixels outside the picture, or behind the globe. */
    public boolean mayShow(BoundingSphere sphere, double margin) {
        Cartesian3 center = sphere.center();
        Vector3d eye = toEye(center.x(), center.y(), center.z(), new Vector3d());
        return eye.z - sphere.radius() < -NEAR
                && distanceOutside(eye.x, eye.z, width / 2.0 + margin) < sphere.radius()
                && distanceOutside(eye.y, eye.z, height / 2.0 + margin) < sphere.radius()
                && (!hasGlobe || occluder.isBoundingSphereVisible(sphere));
    }

    /** Whether the globe is drawn. It is not when the camera is inside it. */
    boolean hasGlobe() {
        return hasGlobe;
    }

    /** For a view that has the globe. It is good to a third of a percent. */
    double distanceToHorizon() {
        return Math.sqrt(clearance);
    }

    /** Whether a point is past the middle of its ray's way through the Earth, which is the globe's rule for depth. */
    boolean isBehindGlobe(double x, double y, double z) {
        double dx = x - stretchedEye.x();
        double dy = y - stretchedEye.y();
        double dz = z * STRETCH - stretchedEye.z();
        double lengthSquared = dx * dx + dy * dy + dz * dz;
        double approach = -(stretchedEye.x() * dx + stretchedEye.y() * dy + stretchedEye.z() * dz);
        return hasGlobe && approach > 0 && approach < lengthSquared && approach * approach > lengthSquared * clearance;
    }

    Vector3d toEye(double x, double y, double z, Vector3d destination) {
        Cartesian3 eye = camera.position();
        return fixedToEye.transform(destination.set(x - eye.x(), y - eye.y(), z - eye.z()));
    }

    Vector3d directionToEye(Cartesian3 direction, Vector3d destination) {
        return fixedToEye.transform(destination.set(direction.x(), direction.y(), direction.z()));
    }

    double windowX(Vector3d eye) {
        return width / 2.0 - focalLength * eye.x / eye.z;
    }

    /** From the bottom, as in shaders. */
    double windowY(Vector3d eye) {
        return height / 2.0 - focalLength * eye.y / eye.z;
    }

    /** One bit for each side of the picture that a point in eye space is more than {@code margin} pixels beyond. */
    int sidesOutside(Vector3d eye, double margin) {
        double halfWidth = -eye.z * (width / 2.0 + margin) / focalLength;
        double halfHeight = -eye.z * (height / 2.0 + margin) / focalLength;
        return (eye.x < -halfWidth ? 1 : 0)
                | (eye.x > halfWidth ? 2 : 0)
                | (eye.y < -halfHeight ? 4 : 0)
                | (eye.y > halfHeight ? 8 : 0);
    }

    /** Sets the uniforms of {@code view.glsl}. */
    void setUniforms(ShaderProgram program, Matrix4dc modelMatrix) {
        Vector3d eye = modelMatrix
                .invertAffine(new Matrix4d())
                .transformPosition(camera.position().toVector());
        Vector3d high = new Vector3d((float) eye.x, (float) eye.y, (float) eye.z);
        Matrix3d modelToEye = fixedToEye.mul(modelMatrix.get3x3(new Matrix3d()), new Matrix3d());
        program.set("u_eyeHigh", high)
                .set("u_eyeLow", eye.sub(high))
                .set("u_modelToEye", modelToEye)
                .set("u_normalToEye", modelToEye.normal(new Matrix3d()))
                .set("u_fixedToEye", fixedToEye)
                .set("u_projection", 2 * focalLength / width, 2 * focalLength / height)
                .set("u_viewport", width, height)
                .set("u_pixelRatio", pixelRatio)
                .set("u_near", NEAR);
    }

    private double distanceOutside(double aside, double z, double halfSize) {
        return (Math.abs(aside) * focalLength + z * halfSize) / Math.hypot(focalLength, halfSize);
    }

    /** Into the space where the ellipsoid is a sphere. */
    private static Cartesian3 stretch(Cartesian3 vector) {
        return new Cartesian3(vector.x(), vector.y(), vector.z() * STRETCH);
    }
}
