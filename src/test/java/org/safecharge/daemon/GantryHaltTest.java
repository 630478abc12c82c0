package org.safecharge.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.cli.Cli;
import org.safecharge.daemon.run.FinishedRun;
import org.safecharge.daemon.run.Mode;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.hardware.Position;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Levels;

/** When an emulated gantry must stand still: after a stop or a pause, and during a check. */
class GantryHaltTest {
  /** The charger's keep-out disc spans the machine's reach, and so cuts it in two. */
  private static final String BENCH =
      """
      name: halt
      limit: 400
      height: 1
      model: {alpha: 40, beta: 0.7, range: 4, keepOut: 0.5}
      chargers: [{id: c1, x: 1, y: 0, switch: {device: relays, channel: 0}}]
      nodes: [{id: n1, x: 0, y: 0.3}]
      meters: [{id: probe, x: 2, y: 0.3, positioner: {device: gantry}}]
      devices:
        relays: {driver: numato, port: RELAYS}
        gantry: {driver: grbl, port: GANTRY, origin: {x: 2.01, y: 0.41}, x: [0, 2], y: [-0.4, 0.4]}
      mqtt: {port: 0}
      """;

  private static final String EXPERIMENT =
      """
      sampling: {settle: 50ms, meterSamples: 1}
      steps:
        - apply: {levels: {c1: 1}}
        - sweep: {grid: [1, 1], x: [%1$s, %1$s], y: [-0.3, -0.3], peaks: 0}
        - judge
      """;

  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  @TempDir Path folder;

  @Test
  void aStopOrPauseHaltsTheMoveAndNothingComesBackOn() throws Exception {
    try (GantryRoom room = new GantryRoom(BENCH, folder, 2000);
        Daemon daemon = Daemon.start(room.setup, folder.resolve("data"), new Mode.Real())) {
      room.publishTo(daemon.brokerUrl());
      for (RunStatus ending : List.of(RunStatus.TRIPPED, RunStatus.PAUSED)) {
        haltDuringMove(room, daemon, ending, false);
        haltDuringMove(room, daemon, ending, true);
      }
    }
  }

  private static void haltDuringMove(
      GantryRoom room, Daemon daemon, RunStatus ending, boolean crossesDisc) throws Exception {
    daemon.reset();
    daemon.runs().start();
    int statesBefore = room.room.states().size();
    String experiment = EXPERIMENT.formatted(crossesDisc ? 0.1 : 1.9);
    CompletableFuture<FinishedRun> run =
        daemon
            .runs()
            .submit(ExperimentFile.parse(experiment, "test.yaml", room.setup), freezer(room));
    awaitThat(() -> room.isFrozen() && room.gantry.isMoving());
    assertThat(room.room.trueLevels().anyOn()).isEqualTo(!crossesDisc);
    Position start = room.probe();
    int sent = room.received.length();

    if (ending == RunStatus.PAUSED) {
      daemon.runs().pause();
    } else {
      daemon.interlock().stop("someone pressed stop");
    }
    awaitThat(() -> !room.room.trueLevels().anyOn());
    awaitThat(() -> room.received.indexOf("!", sent) >= 0);
    room.thaw();

    assertThat(run.get(1, TimeUnit.MINUTES).run().summary().status()).isEqualTo(ending);
    assertThat(room.gantry.isMoving()).isFalse();
    assertThat(room.probe().distanceTo(start)).isLessThan(0.001);
    assertThat(room.received.substring(sent)).doesNotContain("$H", "~");
    assertThat(room.room.states().stream().skip(statesBefore)).filteredOn(Levels::anyOn).hasSize(1);
  }

  private static void awaitThat(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(10)).atMost(TIMEOUT).until(condition);
  }

  private static RunListener freezer(GantryRoom room) {
    return new RunListener() {
      @Override
      public void onEvent(RunEvent event) {
        if (event instanceof RunEvent.Applied) {
          room.freezeNextMove();
        }
      }

      @Override
      public void onProgress(String step, int done, int total) {}
    };
  }

  @Test
  void checkOnlyAsksTheMachineForItsStateAndSettings() throws IOException {
    try (GantryRoom room = new GantryRoom(BENCH, folder, 2000)) {
      Position start = room.probe();
      Path bench = Files.writeString(folder.resolve("bench.yaml"), room.setup.text());

      Cli check = Cli.run("check", bench, "--listen", "0s", "--json");

      assertThat(check.json().get("devices").findValuesAsText("status"))
          .as(check.out())
          .containsExactly("ok", "ok");
      assertThat(room.received.toString()).contains("?").matches("[?$\\n]+");
      assertThat(room.probe()).isEqualTo(start);
    }
  }
}
