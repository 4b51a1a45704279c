package dev.orrery.examples;

import dev.orrery.client.OrreryClient;
import dev.orrery.client.Publisher;
import dev.orrery.entity.LabelGraphics;
import dev.orrery.entity.PropertyKey;
import dev.orrery.geo.Cartographic;
import dev.orrery.time.JulianDate;

/** Drives a truck around Zürich for ten minutes. The server may be stopped and started meanwhile. Takes the server's URL. */
public final class Feed {
    private static final PropertyKey<Object> FUEL = PropertyKey.custom("fuel");

    private Feed() {}

    public static void main(String[] arguments) throws InterruptedException {
        try (OrreryClient client = OrreryClient.connect(arguments.length > 0 ? arguments[0] : "http://localhost:7400");
                Publisher publisher = client.dataset("fleet").publisher()) {
            for (int second = 0; second < 600; second++) {
                JulianDate now = JulianDate.now();
                double angle = second / 60.0;
                publisher.position(
                        "truck-7",
                        now,
                        Cartographic.ofDegrees(8.54 + 0.01 * Math.cos(angle), 47.37 + 0.007 * Math.sin(angle), 410));
                publisher.sample("truck-7", FUEL, now, 60 - second / 100.0);
                if (second == 0) {
                    publisher.set("truck-7", LabelGraphics.TEXT, "Truck 7").join();
                    System.out.println("The server has the first report.");
                }
                Thread.sleep(1000);
            }
        }
    }
}
