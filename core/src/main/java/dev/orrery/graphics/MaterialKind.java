package dev.orrery.graphics;

/** The materials of CZML. Those named for polylines apply to lines only. */
public enum MaterialKind {
    SOLID_COLOR("solidColor"),
    IMAGE("image"),
    GRID("grid"),
    STRIPE("stripe"),
    CHECKERBOARD("checkerboard"),
    POLYLINE_OUTLINE("polylineOutline"),
    POLYLINE_GLOW("polylineGlow"),
    POLYLINE_ARROW("polylineArrow"),
    POLYLINE_DASH("polylineDash");

    private final String czmlName;

    MaterialKind(String czmlName) {
        this.czmlName = czmlName;
    }

    /** As in a CZML path, such as {@code solidColor}. */
    public String czmlName() {
        return czmlName;
    }
}
