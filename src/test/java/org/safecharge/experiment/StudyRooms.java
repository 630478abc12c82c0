package org.safecharge.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;

/**
 * The benches of the studies in rooms with echoes. An even room has the shipped survey bench. An
 * odd one has its model and limit, with 5 or 8 chargers in a rough ring that face roughly inward.
 */
public final class StudyRooms {
  private static final Point CENTRE = new Point(1.2, 1.2);

  private StudyRooms() {}

  public static BenchSetup bench(int room, boolean typedProbe) throws IOException {
    String text = Files.readString(Path.of("config/survey-bench.yaml"));
    if (room % 2 != 0) {
      ChargerModel model = BenchFile.parse(text, "bench.yaml").bench().chargers().get(0).model();
      text =
          text.substring(0, text.indexOf("\nchargers:"))
              + ring(room % 4 == 1 ? 5 : 8, model, new SplittableRandom(room))
              + text.substring(text.indexOf("\ndevices:"));
    }
    if (typedProbe) {
      text = text.replace("{id: probe,", "{id: probe, handheld: true,");
    }
    return BenchFile.parse(text, "bench.yaml");
  }

  public static boolean isClearOfDiscs(List<Charger> chargers, Point point, double clearanceM) {
    return chargers.stream()
        .allMatch(
            each -> each.position().distanceTo(point) >= each.model().keepOutM() + clearanceM);
  }

  private static String ring(int count, ChargerModel model, SplittableRandom random) {
    // Fewer chargers stand closer together, or all could be on and the limit would test nothing.
    double radiusM = count < 8 ? random.nextDouble(1, 1.2) : random.nextDouble(1.3, 1.8);
    double firstDeg = random.nextDouble(360);
    List<Charger> chargers = new ArrayList<>();
    StringBuilder text = new StringBuilder("\nchargers:");
    for (int i = 0; i < count; i++) {
      double bearingDeg = firstDeg + 360 * (i + random.nextDouble(-0.2, 0.2)) / count;
      Point place = CENTRE.moved(radiusM + random.nextDouble(-0.2, 0.2), bearingDeg);
      double headingDeg = (bearingDeg + 180 + random.nextDouble(-30, 30)) % 360;
      chargers.add(new Charger("c" + (i + 1), place, headingDeg, model));
      String keys =
          String.format(
              Locale.ROOT,
              ", heading: %.1f, switch: {device: relays, channel: %d}, attenuator: {device: foil}",
              headingDeg,
              i);
      text.append(entry("c" + (i + 1), place, keys));
    }
    text.append("\nnodes:");
    int nodes = random.nextInt(3, 7);
    for (int i = 1; i <= nodes; i++) {
      text.append(entry("n" + i, openPlace(chargers, radiusM, random), ""));
    }
    return text
        + "\nmeters:"
        + entry("guard", openPlace(chargers, radiusM, random), ", staleAfter: 5s")
        + entry("probe", CENTRE, ", uncertainty: 2%");
  }

  private static Point openPlace(List<Charger> chargers, double radiusM, SplittableRandom random) {
    while (true) {
      Point place =
          CENTRE.moved(0.8 * radiusM * Math.sqrt(random.nextDouble()), random.nextDouble(360));
      if (isClearOfDiscs(chargers, place, 0.1)) {
        return place;
      }
    }
  }

  private static String entry(String id, Point place, String keys) {
    return String.format(
        Locale.ROOT, "\n  - {id: %s, x: %.3f, y: %.3f%s}", id, place.x(), place.y(), keys);
  }
}
