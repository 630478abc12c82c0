package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.model.Bench;
import org.safecharge.simulation.field.HiddenTruth;

/**
 * Takes each route to a plan through rooms with echoes, with the real runner, interlock and foil
 * setting. {@code -Drooms=200 -DfirstRoom=0 -Droutes=a,b} chooses what is run.
 */
class EchoRoomStudyTest {
  private static final int ROOMS = Integer.getInteger("rooms", 2);
  private static final int FIRST_ROOM = Integer.getInteger("firstRoom", 0);

  private static final List<Route> ROUTES =
      List.of(
          new Route("refit", "ambient, sample, refit", Probe.PUBLISHING, 0.72),
          new Route("typed", "ambient, survey: {spots: 60}", Probe.TYPED, 0.78),
          new Route("survey", "ambient, survey: {spots: 60}", Probe.PUBLISHING, 0.82),
          new Route("dense", "ambient, survey: {spots: 300}", Probe.PUBLISHING, 0.88));

  private enum Probe {
    PUBLISHING,
    TYPED
  }

  /**
   * @param preparation the steps before the plan
   * @param minMedianShare of the best safe utility
   */
  private record Route(String name, String preparation, Probe probe, double minMedianShare) {
    String experiment() {
      return "steps: ["
          + preparation
          + ", plan: adjustable, apply, measure, sweep: {grid: [5, 5]}, judge]";
    }
  }

  @TempDir Path folder;

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void everyRouteIsSafeAndKeepsItsShareOfTheBestUtility() throws Exception {
    Map<Route, List<RoomOutcome>> outcomes = new LinkedHashMap<>();
    chosenRoutes().forEach(route -> outcomes.put(route, new ArrayList<>()));
    for (int room = FIRST_ROOM; room < FIRST_ROOM + ROOMS; room++) {
      Bench bench = StudyRooms.bench(room, false).stated();
      HiddenTruth truth = new HiddenTruth(bench, room);
      assertThat(truth.hasEchoes()).isTrue();
      BestSafePlan best = BestSafePlan.in(bench, truth);
      for (var entry : outcomes.entrySet()) {
        entry.getValue().add(run(entry.getKey(), room, best));
      }
    }

    outcomes.forEach(
        (route, all) ->
            System.out.printf(
                "%s: %s%n  %s%n",
                route.name(),
                RoomOutcome.safetyAndUtility(all),
                RoomOutcome.endingsAndEffort(all)));
    assertSoftly(
        softly ->
            outcomes.forEach(
                (route, all) -> {
                  softly
                      .assertThat(all.stream().filter(RoomOutcome::overLimit).count())
                      .as("%s: rooms over the limit", route.name())
                      .isZero();
                  softly
                      .assertThat(RoomOutcome.medianShare(all))
                      .as("%s: median share", route.name())
                      .isGreaterThanOrEqualTo(route.minMedianShare());
                  softly
                      .assertThat(all.stream().filter(outcome -> !outcome.passed()).count())
                      .as("%s: honest runs that did not pass", route.name())
                      .isLessThanOrEqualTo((all.size() - 1) / 100);
                  softly
                      .assertThat(all)
                      .as("%s: typed readings in the survey", route.name())
                      .allMatch(outcome -> outcome.survey().typedReadings() <= 200);
                }));
  }

  private static List<Route> chosenRoutes() {
    String chosen = System.getProperty("routes");
    if (chosen == null) {
      return ROUTES;
    }
    List<String> names = List.of(chosen.split(","));
    assertThat(ROUTES).extracting(Route::name).containsAll(names);
    return ROUTES.stream().filter(route -> names.contains(route.name())).toList();
  }

  private RoomOutcome run(Route route, int room, BestSafePlan best) throws Exception {
    try (LightBench bench =
        new LightBench(
            StudyRooms.bench(room, route.probe() == Probe.TYPED),
            room,
            Files.createTempDirectory(folder, "data"),
            best.truth())) {
      RoomOutcome outcome = RoomOutcome.of(bench, route.experiment(), best);
      if (outcome.overLimit() || !outcome.passed()) {
        System.out.printf(
            Locale.ROOT,
            "%s, room %d: true peak %.1f, %s%n",
            route.name(),
            room,
            outcome.peakEmr(),
            outcome.ending());
      }
      return outcome;
    }
  }
}
