package org.safecharge.experiment.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

class WorkspaceTest {
  private static final Bench BENCH = BenchFile.read(Path.of("config/gantry-bench.yaml")).bench();
  private static final Area REACH = new Area(-0.4, 2.8, -0.4, 2.8);
  private static final Point HOME = new Point(2.809, 2.809);
  private static final Workspace SPACE = new Workspace(BENCH, "probe", REACH, HOME, 0.2);

  @Test
  void everyRouteKeepsItsClearanceAndAvoidsTheDiscsThatAreOn() {
    SplittableRandom random = new SplittableRandom(1);
    List<Point> places =
        Stream.generate(() -> new Point(random.nextDouble(-0.4, 2.8), random.nextDouble(-0.4, 2.8)))
            .filter(SPACE::allows)
            .limit(60)
            .toList();
    Levels on = Levels.of(1, 0, 0, 0, 1, 0, 1, 0);
    for (int i = 1; i < places.size(); i++) {
      Point from = places.get(i - 1);
      List<Point> route = SPACE.route(from, places.get(i), on).orElseThrow();
      assertThat(route).endsWith(places.get(i)).allMatch(REACH::contains);
      for (Point to : route) {
        for (int step = 0; step <= 100; step++) {
          assertClear(
              new Point(
                  from.x() + (to.x() - from.x()) * step / 100,
                  from.y() + (to.y() - from.y()) * step / 100),
              on);
        }
        from = to;
      }
    }
  }

  private static void assertClear(Point point, Levels on) {
    for (int i = 0; i < on.size(); i++) {
      assertThat(BENCH.chargers().get(i).position().distanceTo(point))
          .isGreaterThan(on.get(i) > 0 ? 0.5999 : 0.1999);
    }
    BENCH
        .nodes()
        .forEach(node -> assertThat(node.position().distanceTo(point)).isGreaterThan(0.1999));
  }

  @Test
  void aDetourRoundOneChargerIsNearlyTheShortest() {
    Point from = new Point(0.8, 0);
    List<Point> route = SPACE.route(from, new Point(1.6, 0), Levels.off(8)).orElseThrow();
    double lengthM = 0;
    for (Point to : route) {
      lengthM += from.distanceTo(to);
      from = to;
    }
    double tangentsAndArcM = 2 * Math.sqrt(0.12) + 0.2 * Math.PI / 3;
    assertThat(lengthM).isBetween(tangentsAndArcM, 1.02 * tangentsAndArcM);
  }

  @Test
  void aPlaceBehindChargersThatAreOnHasARouteOnlyOnceTheyAreOff() {
    Point inside = new Point(0.7, 0.7);
    Point behind = new Point(0.6, -0.35);
    assertThat(SPACE.route(inside, behind, Levels.all(8, 1))).isEmpty();
    assertThat(SPACE.route(inside, behind, Levels.off(8))).isPresent();
  }

  @Test
  void aTourDoesNotDoubleBackAsTheNearestStopWould() {
    List<Point> stops =
        List.of(new Point(1, 0), new Point(-1.5, 0), new Point(3, 0), new Point(9, 0));
    assertThat(Tour.shortened(stops, point -> point, new Point(0, 0)))
        .extracting(Point::x)
        .containsExactly(-1.5, 1.0, 3.0, 9.0);
  }

  @Test
  void aPlaceThatIsWalledInByEquipmentStandsInForNoOther() {
    Workspace space =
        new Workspace(
            BENCH.withChargers(BENCH.chargers().subList(0, 3)), "probe", REACH, HOME, 0.2);
    Point betweenTwoNodes = new Point(1.4, 1.2);
    assertThat(space.allows(betweenTwoNodes)).isTrue();
    assertThat(space.reaches(betweenTwoNodes)).isFalse();
    Point beside = space.nearest(new Point(1.2, 1.2), 1, any -> true).orElseThrow();
    assertThat(space.route(HOME, beside, Levels.off(3))).isPresent();
  }
}
