package dev.orrery.examples;

import dev.orrery.geo.Cartesian3;
import dev.orrery.geo.Transforms;
import dev.orrery.graphics.Color;
import dev.orrery.graphics.StripeOrientation;
import dev.orrery.render.geometry.CorridorGeometry;
import dev.orrery.render.geometry.CylinderGeometry;
import dev.orrery.render.geometry.EllipseGeometry;
import dev.orrery.render.geometry.PolylineGeometry;
import dev.orrery.render.geometry.Shape;
import dev.orrery.render.geometry.SurfaceOptions;
import dev.orrery.render.scene.Appearance;
import dev.orrery.render.scene.Camera;
import dev.orrery.render.scene.EllipsoidSurfaceAppearance;
import dev.orrery.render.scene.GeometryInstance;
import dev.orrery.render.scene.Material;
import dev.orrery.render.scene.PerInstanceColorAppearance;
import dev.orrery.render.scene.PolylineMaterial;
import dev.orrery.render.scene.PolylineMaterialAppearance;
import dev.orrery.render.scene.Primitive;
import dev.orrery.render.scene.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.joml.Matrix4d;

/** Draws an airspace with the renderer alone, with no server and no display, and saves it as a PNG file. */
public final class DrawPrimitives {
    private static final Cartesian3 AIRPORT = Cartesian3.ofDegrees(8.55, 47.46, 0);

    private DrawPrimitives() {}

    public static void main(String[] arguments) throws IOException {
        Path file = Path.of(arguments.length > 0 ? arguments[0] : "primitives.png");
        try (Scene scene = Scene.offscreen(960, 540)) {
            scene.setCamera(Camera.lookingAt(AIRPORT, Math.toRadians(20), Math.toRadians(-24), 105_000));
            List<GeometryInstance> sectors = addSectors(scene);
            addBeacons(scene);
            addApproach(scene);

            // A change to an instance shows in the next picture, and rebuilds nothing.
            sectors.get(0).setColor(Color.ofRgb(0xFF5030).withAlpha(0.5));

            scene.screenshot().writePng(file);
            System.out.println("Wrote " + file + " in " + scene.statistics().drawCalls() + " draw calls");
            System.out.println("In the middle, nearest first: " + scene.drillPick(480, 270));
        }
    }

    /** Shapes that follow the ellipsoid are Earth-fixed. Their outlines are lines, and so need a primitive of their own. */
    private static List<GeometryInstance> addSectors(Scene scene) {
        List<GeometryInstance> fills = new ArrayList<>();
        List<GeometryInstance> outlines = new ArrayList<>();
        for (int tier = 0; tier < 3; tier++) {
            Shape sector = EllipseGeometry.circle(AIRPORT, 9_000 * (tier + 1))
                    .with(SurfaceOptions.between(4_000 * tier, 4_000 * tier + 3_800));
            String id = "sector " + tier;
            fills.add(new GeometryInstance(id, sector)
                    .setColor(Color.ofRgb(0x3080FF).withAlpha(0.2)));
            outlines.add(new GeometryInstance(id, sector.outline()).setLineWidth(1.5));
        }
        scene.add(Primitive.builder(fills, PerInstanceColorAppearance.CLOSED).build());
        scene.add(Primitive.builder(outlines, PerInstanceColorAppearance.FLAT).build());
        return fills;
    }

    /** Solids are made about the origin, and placed by a matrix. Equal ones share a mesh. */
    private static void addBeacons(Scene scene) {
        List<GeometryInstance> beacons = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            Matrix4d place = Transforms.eastNorthUpToFixed(AIRPORT, new Matrix4d())
                    .rotateZ(i * Math.PI / 6)
                    .translate(36_000, 0, 2_500);
            beacons.add(new GeometryInstance("beacon " + i, CylinderGeometry.cone(5_000, 1_500))
                    .setModelMatrix(place)
                    .setColor(Color.ofRgb(0xFFB020)));
        }
        scene.add(Primitive.builder(beacons, PerInstanceColorAppearance.CLOSED).build());
    }

    /** A line with an arrow, over a striped corridor that is painted onto the globe. */
    private static void addApproach(Scene scene) {
        List<Cartesian3> route = List.of(
                Cartesian3.ofDegrees(7.95, 47.40, 9_000),
                Cartesian3.ofDegrees(8.30, 47.20, 5_000),
                Cartesian3.ofDegrees(8.48, 47.39, 500));

        GeometryInstance line = new GeometryInstance("approach", PolylineGeometry.of(route)).setLineWidth(18);
        Appearance arrow = PolylineMaterialAppearance.of(PolylineMaterial.arrow(Color.ofRgb(0xFF40C0)));
        scene.add(Primitive.builder(List.of(line), arrow).build());

        GeometryInstance track = new GeometryInstance("ground track", CorridorGeometry.of(route, 2_500));
        Material stripes = Material.stripe(Color.WHITE, Color.BLACK, StripeOrientation.VERTICAL, 40, 0);
        scene.add(Primitive.builder(List.of(track), EllipsoidSurfaceAppearance.of(stripes))
                .draped(true)
                .build());
    }
}
