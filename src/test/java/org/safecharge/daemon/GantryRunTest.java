package org.safecharge.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.daemon.run.Mode;
import org.safecharge.experiment.history.HeightProfile;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Prompt;

/**
 * A real daemon surveys, plans and sweeps with a gantry that fails under it. {@code
 * -DgantrySpots=300} runs it on the shipped bench, at full size, and {@code -DgantryChargers=3} on
 * its first three chargers.
 */
class GantryRunTest {
  private static final Integer FULL_SPOTS = Integer.getInteger("gantrySpots");
  private static final int FULL_CHARGERS = Integer.getInteger("gantryChargers", 8);

  private static final String SMALL_BENCH =
      """
      name: small
      limit: 150
      height: 1.1
      model: {alpha: 7.5, beta: 0.02, emrPerPower: 4, range: 10, sector: 60, leakage: 0.3, keepOut: 0.6}
      chargers: [{id: c1, x: 0, y: 1, heading: 0, switch: {device: relays, channel: 0}}]
      nodes: [{id: n1, x: 1.4, y: 1}]
      meters: [{id: probe, x: 1.4, y: 1, positioner: {device: gantry}}]
      devices:
        relays: {driver: numato, port: RELAYS}
        gantry: {driver: grbl, port: GANTRY, origin: {x: 2.01, y: 2.01, z: 1.81}, x: [0, 2], y: [0, 2], z: [1, 1.8]}
      mqtt: {port: 0}
      """;

  private static final String EXPERIMENT =
      """
      sampling: {settle: 50ms, meterSamples: 1, nodeSamples: 2}
      steps:
        - ambient
        - survey: {spots: %d}
        - plan: onoff
        - apply
        - sweep: {%s, heights: [1.1, 1.5, 1.7]}
        - judge
      """;

  @TempDir Path folder;

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void survivesAnAlarmAResetAndAPulledCableWithNoPromptAndNoWrongPoint() throws Exception {
    boolean full = FULL_SPOTS != null;
    int spots = full ? FULL_SPOTS : 3;
    String grid =
        full
            ? "grid: [9, 9], x: [0, 2.4], y: [0, 2.4]"
            : "grid: [1, 1], x: [1, 1], y: [1.3, 1.3], peaks: 0";
    try (GantryRoom room =
            new GantryRoom(full ? shippedBench() : SMALL_BENCH, folder, full ? 40 : 2000);
        Daemon daemon = Daemon.start(room.setup, folder.resolve("data"), new Mode.Real())) {
      List<Prompt> prompts = new CopyOnWriteArrayList<>();
      daemon.prompts().watch(pending -> prompts.add(pending.prompt()));
      room.publishTo(daemon.brokerUrl());
      FaultSchedule schedule = new FaultSchedule(room, full);

      RunRecord run =
          daemon
              .runs()
              .submit(
                  ExperimentFile.parse(EXPERIMENT.formatted(spots, grid), "test.yaml", room.setup),
                  schedule)
              .get(full ? 50 : 2, TimeUnit.MINUTES)
              .run();

      assertThat(run.summary().status()).as(run.summary().reason()).isEqualTo(RunStatus.COMPLETED);
      assertThat(prompts).isEmpty();
      assertThat(room.faults).isEmpty();
      assertThat(room.homings).hasValue(1 + schedule.fired.size());
      assertThat(schedule.fired).hasSize(full ? 6 : 3);
      assertThat(room.movesInALitDisc).hasValue(0);
      RunHistory history = run.history();
      assertThat(history.survey().visits()).hasSize(spots);
      Bench bench = room.setup.bench();
      for (SurveyRecord.Check check : history.survey().checks()) {
        int charger = bench.indexOfCharger(check.prediction().chargerId());
        assertThat(check.emr().value())
            .as("%s", check)
            .isCloseTo(room.room.truth().chargerEmr(charger, check.point()), within(0.01));
      }
      Trial trial = history.trials().get(0);
      Levels levels = trial.applied().orElseThrow().estimatedLevels();
      List<SweepPoint> read = trial.sweep().stream().filter(point -> point.emr() != null).toList();
      for (SweepPoint point : read) {
        assertThat(point.emr().value())
            .as("%s", point)
            .isCloseTo(room.trueEmr(levels, point.point(), point.heightM()), within(0.01));
      }
      Judgement judgement = trial.judgement().orElseThrow();
      assertThat(judgement.verdict()).as("%s", judgement.reasons()).isEqualTo(Verdict.PASS);
      assertThat(judgement.heights().layers())
          .extracting(HeightProfile.Layer::heightM)
          .containsExactly(1.1, 1.5, 1.7);
      if (full) {
        System.out.printf(
            "%d spots, %d survey readings, %d sweep points, %d faults, levels %s, true peak %.1f%n%s%n",
            spots,
            history.survey().checks().size(),
            read.size(),
            schedule.fired.size(),
            levels,
            room.room.highestTruePeak(),
            String.join("\n", history.warnings()));
      }
    }
  }

  private static String shippedBench() throws IOException {
    return Files.readString(Path.of("config/gantry-bench.yaml"))
        .replaceAll("  - \\{id: c[^1-" + FULL_CHARGERS + "].*\n", "")
        .replace("/dev/ttyACM0", "RELAYS")
        .replace("/dev/ttyUSB0", "GANTRY")
        .replace("port: 1883", "port: 0");
  }

  /** Arms each fault once, at a set point of the run. */
  private static final class FaultSchedule implements RunListener {
    private static final int FULL_SPACING = 15;

    final List<GantryRoom.Fault> fired = new CopyOnWriteArrayList<>();
    private final GantryRoom room;
    private final Map<String, GantryRoom.Fault> due = new HashMap<>();
    private final Map<String, Integer> counts = new HashMap<>();

    FaultSchedule(GantryRoom room, boolean full) {
      this.room = room;
      if (full) {
        for (GantryRoom.Fault fault : GantryRoom.Fault.values()) {
          int point = FULL_SPACING * (1 + due.size() / 2);
          due.put("survey " + point, fault);
          due.put("sweep " + point, fault);
        }
      } else {
        due.put("survey 2", GantryRoom.Fault.RESET_WHILE_READING);
        due.put("survey 3", GantryRoom.Fault.UNPLUGGED_WHILE_MOVING);
        due.put("sweep 2", GantryRoom.Fault.ALARM_WHILE_MOVING);
      }
    }

    @Override
    public void onEvent(RunEvent event) {
      if (event instanceof RunEvent.SpotSurveyed) {
        beforeNext("survey");
      } else if (event instanceof RunEvent.PointSwept) {
        beforeNext("sweep");
      }
    }

    private void beforeNext(String step) {
      GantryRoom.Fault fault = due.remove(step + " " + (1 + counts.merge(step, 1, Integer::sum)));
      if (fault != null) {
        fired.add(fault);
        room.faults.add(fault);
      }
    }

    @Override
    public void onProgress(String step, int done, int total) {}
  }
}
