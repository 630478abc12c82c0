package org.safecharge.safety;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.exposure.Certificate;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.manual.ManualSpec;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.model.Wiring;

/** Three chargers on one spot, each giving 100 there, under a limit of 160. */
class InterlockTest {
  private final ScriptedBoard near = new ScriptedBoard();
  private final ScriptedBoard far = new ScriptedBoard();
  private final AtomicLong nanos = new AtomicLong();
  private final List<SafetyEvent> recorded = new CopyOnWriteArrayList<>();
  private Latch latch = Latch.inMemory();
  private volatile boolean diskFull;
  private volatile CountDownLatch diskAnswers = new CountDownLatch(0);
  private final Semaphore writesBegun = new Semaphore(0);
  private Consumer<Trip> onTrip = trip -> {};
  private volatile Runnable onClock = () -> {};
  private Wiring.Channel master;
  private Interlock interlock;

  private Interlock newInterlock() {
    List<Charger> chargers =
        Stream.of("a", "b", "c")
            .map(id -> new Charger(id, new Point(0, 0), 0, ChargerModel.disc(100, 1, 4)))
            .toList();
    Bench bench =
        Bench.of("test", 160, chargers, List.of())
            .withMeters(
                List.of(
                    new Meter("guard", new Point(1, 1), Duration.ofSeconds(5), 0, 150.0, false),
                    new Meter("small", new Point(1, 1), null, 0, 20.0, false)));
    Map<String, Wiring.Channel> stepped =
        Map.of("a", new Wiring.Channel("near", 0), "b", new Wiring.Channel("near", 1));
    Map<String, Wiring.Channel> switches = new HashMap<>(stepped);
    switches.put("c", new Wiring.Channel("far", 0));
    Wiring wiring =
        new Wiring(
            Map.of("near", new ManualSpec(), "far", new ManualSpec()),
            switches,
            stepped,
            master,
            MqttSettings.embedded(0));
    SafetyLog log =
        new SafetyLog() {
          @Override
          public void record(SafetyEvent event) {
            writesBegun.release();
            try {
              diskAnswers.await();
            } catch (InterruptedException e) {
              throw new IllegalStateException(e);
            }
            if (diskFull) {
              throw new IllegalStateException("disk full");
            }
            recorded.add(event);
          }

          @Override
          public boolean isWritable() {
            return !diskFull;
          }
        };
    Interlock made =
        new Interlock(
            bench,
            wiring,
            new Devices(Map.of("near", near, "far", far), Map.of("near", near)),
            latch,
            log,
            () -> {
              onClock.run();
              return nanos.get();
            },
            trip -> onTrip.accept(trip));
    made.start();
    made.onBrokerConnection(true);
    made.observe(meter(1, Reading.Freshness.FRESH));
    return made;
  }

  @BeforeEach
  void start() {
    near.on.add(1);
    interlock = newInterlock();
  }

  @AfterEach
  void close() {
    diskAnswers.countDown();
    interlock.close();
  }

  private Reading meter(double emr, Reading.Freshness freshness) {
    return meter(emr, Censoring.EXACT, freshness);
  }

  private Reading meter(double emr, Censoring censoring, Reading.Freshness freshness) {
    return new Reading(
        Reading.Kind.METER_EMR,
        "guard",
        emr,
        censoring,
        freshness,
        null,
        nanos.get(),
        Instant.EPOCH,
        null,
        null);
  }

  private void assertTripsAndSwitchesOff(Trip.Cause cause) {
    await().until(() -> interlock.status().trip() != null && near.on.isEmpty() && far.on.isEmpty());
    assertThat(interlock.status().trip().cause()).isEqualTo(cause);
    await().until(() -> latch.reason().isPresent());
    assertThatThrownBy(() -> interlock.apply(Levels.of(1, 0, 0))).hasMessageContaining("tripped");
  }

  @Test
  void aLatchThatCannotBeWrittenRaisesAnAlarmAndIsTriedAgain(@TempDir Path folder)
      throws Exception {
    Path file = Files.createDirectory(folder.resolve("data")).resolve("latch");
    latch = FileLatch.open(file);
    try (Interlock onDisk = newInterlock()) {
      Files.move(file.getParent(), folder.resolve("away"));
      onDisk.stop("pressed");
      assertThat(onDisk.status().alarms()).anyMatch(alarm -> alarm.contains("restart will forget"));

      Files.move(folder.resolve("away"), file.getParent());
      await().until(() -> onDisk.status().alarms().isEmpty());
      assertThat(latch.reason()).contains("pressed");
    }
  }

  @Test
  void queuedReadingsDoNotKeepASilentGuardAlive() throws Exception {
    interlock.apply(Levels.of(1, 0, 0));
    nanos.addAndGet(Duration.ofSeconds(4).toNanos());
    interlock.observeQueued(meter(1, Reading.Freshness.FRESH));
    nanos.addAndGet(Duration.ofSeconds(2).toNanos());

    assertTripsAndSwitchesOff(Trip.Cause.GUARD_METER);
  }

  @Test
  void aResetDoesNotClearAStopThatCameAfterIt() throws Exception {
    far.hangUntil = new CountDownLatch(1);
    Thread change = new Thread(new FutureTask<>(() -> interlock.apply(Levels.of(0, 0, 1))));
    change.start();
    far.hung.acquire();
    await().until(() -> change.getState() == Thread.State.WAITING);
    FutureTask<Boolean> reset =
        new FutureTask<>(
            () -> {
              interlock.reset();
              return true;
            });
    Thread resetter = new Thread(reset);
    resetter.start();
    await().until(() -> resetter.getState() == Thread.State.WAITING);

    interlock.trip(Trip.of(Trip.Cause.STOP, "pressed"));
    far.hangUntil.countDown();

    assertThatThrownBy(reset::get).hasMessageContaining("tripped again");
    assertTripsAndSwitchesOff(Trip.Cause.STOP);
  }

  @Test
  void anInterruptedRunSwitchesNothingOn() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> interlock.apply(Levels.of(1, 0, 0)))
          .hasMessageContaining("called off");
    } finally {
      Thread.interrupted();
    }
    assertThat(near.commands).doesNotContain("on 0");
  }

  @Test
  void keepsTellingABoardWithoutReadBackToSwitchOff() {
    far.feedback = Switch.Feedback.NONE;
    interlock.stop("pressed");
    far.on.add(0);
    await().until(far.on::isEmpty);
  }

  @Test
  void lateCopiesOfTheReadingThatTrippedRaiseNoAlarm() {
    interlock.observeQueued(meter(200, Reading.Freshness.FRESH));
    nanos.addAndGet(Duration.ofSeconds(6).toNanos());
    interlock.observe(meter(200, Reading.Freshness.FRESH));
    interlock.observeQueued(meter(200, Reading.Freshness.FRESH));
    assertThat(interlock.status().alarms()).isEmpty();

    interlock.observe(meter(200, Reading.Freshness.FRESH));
    assertThat(interlock.status().alarms()).hasSize(1);
  }

  @Test
  void raisesAnAlarmWhenTheFieldOutlastsATrip() throws Refusal {
    interlock.stop("pressed");
    interlock.observe(meter(200, Reading.Freshness.FRESH));
    assertThat(interlock.status().alarms()).isEmpty();

    nanos.addAndGet(Duration.ofSeconds(6).toNanos());
    interlock.observe(meter(200, Reading.Freshness.FRESH));
    assertThat(interlock.status().alarms())
        .singleElement()
        .asString()
        .contains("STILL OVER THE LIMIT");

    interlock.reset();
    assertThat(recorded.stream().filter(SafetyEvent.Tripped.class::isInstance))
        .as("the stop, and the first high reading")
        .hasSize(2);
    interlock.stop("pressed");
    assertThat(interlock.status().alarms()).isEmpty();
  }

  @Test
  void aMeterThatStaysOverRangeRaisesTheAlarmButOneOutOfRangeDoesNot() {
    interlock.stop("pressed");
    nanos.addAndGet(Duration.ofSeconds(6).toNanos());
    interlock.observe(meter(0, Censoring.UNKNOWN, Reading.Freshness.FRESH));
    assertThat(interlock.status().alarms()).as("it may be under its range").isEmpty();

    interlock.observe(meter(0, Censoring.AT_LEAST, Reading.Freshness.FRESH));
    assertThat(interlock.status().alarms()).singleElement().asString().contains("STILL OVER");
  }

  @Test
  void aHighReadingIsRecordedEvenAfterOneThatOnlyMayBeHigh() throws Refusal {
    interlock.observe(
        Reading.fresh(Reading.Kind.METER_EMR, "unlisted", 1, nanos.get(), Instant.EPOCH)
            .withCeiling(1.0));
    interlock.observe(meter(300, Reading.Freshness.FRESH));

    interlock.reset();
    assertThat(recorded.stream().filter(SafetyEvent.Tripped.class::isInstance)).hasSize(2);
  }

  @Test
  void startsWithEverythingOff() {
    assertThat(near.on).isEmpty();
    assertThat(interlock.status().state()).isEqualTo(InterlockStatus.State.IDLE);
  }

  @Test
  void refusesAnUnsafeStateAndChangesNothing() throws Refusal {
    interlock.apply(Levels.of(1, 0, 0));
    near.commands.clear();
    Refusal refusal =
        catchThrowableOfType(Refusal.class, () -> interlock.apply(Levels.of(1, 0.75, 0)));
    assertThat(refusal.certificate().orElseThrow().peak().lower()).isCloseTo(175, within(0.01));
    assertThat(near.commands).isEmpty();
    assertThat(interlock.status().levels()).isEqualTo(Levels.of(1, 0, 0));
  }

  @Test
  void certifiesTheStateThatRoundingGives() throws Refusal {
    assertThat(interlock.apply(Levels.of(1, 0.7, 0.9)).levels()).isEqualTo(Levels.of(1, 0.5, 0));
    assertThat(far.on).isEmpty();
    assertThat(recorded.get(0)).isInstanceOf(SafetyEvent.Certified.class);
  }

  @Test
  void aTrialCannotRaiseTheBenchLimit() {
    assertThatThrownBy(() -> interlock.apply(Levels.of(1, 1, 0), 500)).isInstanceOf(Refusal.class);
  }

  @Test
  void lowersBeforeItRaisesAndAttenuatesBeforeItSwitchesOn() throws Refusal {
    interlock.apply(Levels.of(0, 1, 0));
    near.commands.clear();
    interlock.apply(Levels.of(0.75, 0.5, 0));
    assertThat(near.commands).containsExactly("level 1 0.5", "level 0 0.75", "on 0");
  }

  @ParameterizedTest
  @EnumSource(names = {"FRESH", "LATE", "DUPLICATE"})
  void aHighReadingTrips(Reading.Freshness freshness) throws Refusal {
    interlock.apply(Levels.of(0.5, 0, 1));
    interlock.observe(meter(160.1, freshness));
    assertTripsAndSwitchesOff(Trip.Cause.OVER_LIMIT);
  }

  @Test
  void aReadingOverATrialsLowerLimitTrips() throws Refusal {
    interlock.apply(Levels.of(1, 0, 0), 110);
    interlock.observe(meter(111, Reading.Freshness.FRESH));
    assertTripsAndSwitchesOff(Trip.Cause.OVER_LIMIT);
  }

  @Test
  void aSaturatedGuardTrips() throws Refusal {
    interlock.apply(Levels.of(1, 0, 0));
    interlock.observe(meter(150, Reading.Freshness.FRESH));
    assertTripsAndSwitchesOff(Trip.Cause.GUARD_METER);
  }

  @Test
  void aRetainedReadingNeitherTripsNorKeepsTheGuardAlive() throws Refusal {
    interlock.apply(Levels.of(1, 0, 0));
    nanos.addAndGet(TimeUnit.SECONDS.toNanos(4));
    interlock.observe(meter(999, Reading.Freshness.RETAINED));
    interlock.observe(meter(1, Reading.Freshness.RETAINED));
    assertThat(interlock.status().trip()).isNull();
    nanos.addAndGet(TimeUnit.SECONDS.toNanos(2));
    assertTripsAndSwitchesOff(Trip.Cause.GUARD_METER);
  }

  @Test
  void nothingComesOnUnwatched() {
    interlock.onBrokerConnection(false);
    assertThatThrownBy(() -> interlock.apply(Levels.of(1, 0, 0))).hasMessageContaining("broker");
    interlock.onBrokerConnection(true);
    nanos.addAndGet(TimeUnit.SECONDS.toNanos(6));
    assertThatThrownBy(() -> interlock.apply(Levels.of(1, 0, 0))).hasMessageContaining("silent");
    assertThat(near.commands).containsExactly("all off");
  }

  @Test
  void aLostBrokerTrips() throws Refusal {
    interlock.apply(Levels.of(1, 0, 0));
    interlock.onBrokerConnection(false);
    assertTripsAndSwitchesOff(Trip.Cause.BROKER);
  }

  @Test
  void aFullDiskTripsBeforeAnythingComesOn() {
    diskFull = true;
    assertThatThrownBy(() -> interlock.apply(Levels.of(1, 0, 0))).hasMessageContaining("journal");
    assertThat(near.commands).doesNotContain("on 0");
    assertThatThrownBy(interlock::reset).hasMessageContaining("journal");
  }

  @Test
  void aStuckRelayRaisesAnAlarmAndBlocksTheReset() throws Refusal {
    interlock.apply(Levels.of(0.5, 0, 1));
    far.stuckOn.add(0);
    interlock.stop("test");
    assertThat(interlock.status().alarms())
        .singleElement()
        .asString()
        .contains("CANNOT SWITCH OFF c");
    assertThat(interlock.status().levels()).isEqualTo(Levels.of(0, 0, 1));
    assertThatThrownBy(interlock::reset).hasMessageContaining("far");

    far.stuckOn.clear();
    interlock.reset();
    assertThat(interlock.status().state()).isEqualTo(InterlockStatus.State.IDLE);
    assertThat(latch.reason()).isEmpty();
  }

  @Test
  void aRelayThatComesOnByItselfTrips() {
    far.on.add(0);
    assertTripsAndSwitchesOff(Trip.Cause.DEVICE);
  }

  @Test
  void aLostDeviceIsSwitchedOffWhenItReturns() throws Refusal {
    interlock.apply(Levels.of(0, 0, 1));
    far.unplugged = true;
    await().until(() -> !interlock.status().alarms().isEmpty());
    far.unplugged = false;
    assertTripsAndSwitchesOff(Trip.Cause.DEVICE);
    await().until(() -> interlock.status().alarms().isEmpty());
  }

  @Test
  void aTripDoesNotWaitForAHungDeviceOrAChangeUnderWay() throws Exception {
    interlock.apply(Levels.of(0, 0, 1));
    CountDownLatch gate = new CountDownLatch(1);
    near.hangUntil = gate;
    FutureTask<Certificate> change = new FutureTask<>(() -> interlock.apply(Levels.of(0.5, 0, 1)));
    new Thread(change).start();
    near.hung.acquire();

    interlock.observe(meter(200, Reading.Freshness.FRESH));
    await().until(far.on::isEmpty);
    gate.countDown();

    assertThatThrownBy(change::get).hasCauseInstanceOf(Refusal.class);
    assertThat(near.commands).doesNotContain("on 0");
  }

  @Test
  void theLeaseIsRenewedWhileEnergised() throws Refusal {
    interlock.apply(Levels.of(1, 0, 0));
    await().until(() -> near.renewals.get() >= 2);
    assertThat(far.renewals).hasValue(0);
  }

  @Test
  void aTripOutlivesARestartButAShutdownIsNoTrip() throws Refusal {
    interlock.apply(Levels.of(1, 0, 0));
    restart();
    assertThat(interlock.status().state()).isEqualTo(InterlockStatus.State.IDLE);
    interlock.stop("pressed");
    restart();
    assertThat(interlock.status().trip().reason()).isEqualTo("pressed");
  }

  @Test
  void theMasterIsOnExactlyWhileAChargerIs() throws Refusal {
    master = new Wiring.Channel("far", 7);
    restart();
    interlock.apply(Levels.of(1, 0, 0));
    assertThat(far.on).containsExactly(7);
    interlock.apply(Levels.of(0, 1, 0));
    await().until(() -> far.renewals.get() > 0);
    assertThat(far.commands).containsOnlyOnce("on 7").doesNotContain("off 7");
    interlock.apply(Levels.off(3));
    assertThat(far.on).isEmpty();
  }

  @Test
  void aRelayThatCannotBeReadCountsAsOn() throws Refusal {
    far.feedback = Switch.Feedback.NONE;
    assertThat(interlock.leaseWarnings()).singleElement().asString().contains("far cannot be read");
    assertThatThrownBy(() -> interlock.apply(Levels.of(1, 0, 0))).hasMessageContaining("200");
    assertThat(interlock.apply(Levels.of(0.5, 0, 0)).peak().upper()).isCloseTo(150, within(0.1));
    assertThat(far.on).isEmpty();
  }

  @Test
  void aTripWithdrawsThePromptToSwitchOnAndAsksForOff() throws Exception {
    far.feedback = Switch.Feedback.PERSON;
    far.promptsForOn = true;
    FutureTask<Certificate> change = new FutureTask<>(() -> interlock.apply(Levels.of(0.5, 0, 1)));
    new Thread(change).start();
    far.hung.acquire();

    CountDownLatch personConfirmsOff = new CountDownLatch(1);
    far.hangUntil = personConfirmsOff;
    interlock.stop("test");
    assertThatThrownBy(change::get).hasCauseInstanceOf(Refusal.class);
    assertThat(near.on).isEmpty();
    assertThat(interlock.status().alarms()).containsExactly("SWITCH OFF BY HAND: c.");

    personConfirmsOff.countDown();
    await().until(() -> interlock.status().alarms().isEmpty());
    assertThat(far.commands).doesNotContain("on 0");
  }

  @Test
  void theBenchWaitsForADeviceThatIsLateToStartButKeepsAStop() {
    interlock.close();
    near.unplugged = false;
    interlock = newInterlock();
    assertThat(interlock.status().trip().cause()).isEqualTo(Trip.Cause.STARTING);
    far.unplugged = false;
    await().until(() -> interlock.status().state() == InterlockStatus.State.IDLE);

    interlock.close();
    near.unplugged = false;
    interlock = newInterlock();
    interlock.stop("pressed");
    far.unplugged = false;
    await().until(() -> interlock.status().alarms().isEmpty());
    assertThat(interlock.status().trip().cause()).isEqualTo(Trip.Cause.STOP);
  }

  private void restart() {
    interlock.close();
    assertThat(near.on).isEmpty();
    near.unplugged = false;
    far.unplugged = false;
    interlock = newInterlock();
  }

  @Test
  void theModelChangesOnlyWhileOffAndKeepsTheBenchLimit() throws Refusal {
    interlock.adopt(interlock.model().withLimitEmr(1000), ModelSource.BENCH_FILE);
    assertThat(interlock.model().limit().emr()).isEqualTo(160);
    interlock.apply(Levels.of(1, 0, 0));
    assertThatThrownBy(() -> interlock.adopt(interlock.model(), ModelSource.BENCH_FILE))
        .hasMessageContaining("off");
  }

  private void hangTheDisk() {
    diskAnswers = new CountDownLatch(1);
    writesBegun.drainPermits();
  }

  private Future<Certificate> applyInBackground(double... levels) {
    FutureTask<Certificate> change = new FutureTask<>(() -> interlock.apply(Levels.of(levels)));
    new Thread(change).start();
    return change;
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0.5, 0, 0", "0.5, 0.5, 0"})
  void aRelayOpensBeforeTheJournalIsAsked(double a, double b, double c) throws Exception {
    interlock.apply(Levels.of(0.5, 0, 1));
    hangTheDisk();

    Future<Certificate> change = applyInBackground(a, b, c);
    writesBegun.acquire();

    assertThat(far.on).isEmpty();
    assertThat(near.on).doesNotContain(1);
    diskAnswers.countDown();
    assertThat(change.get().levels()).isEqualTo(Levels.of(a, b, c));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOffOvertakesAChangeThatWaitsForTheJournalAndCallsItOff(boolean byLevels) throws Exception {
    interlock.apply(Levels.of(0.5, 0, 0));
    hangTheDisk();
    Future<Certificate> raise = applyInBackground(0.5, 0, 1);
    writesBegun.acquire();

    FutureTask<?> off =
        byLevels
            ? new FutureTask<>(() -> interlock.apply(Levels.off(3)))
            : new FutureTask<>(interlock::switchOff, true);
    new Thread(off).start();
    await().until(near.on::isEmpty);
    diskAnswers.countDown();
    off.get();

    assertThatThrownBy(raise::get).hasMessageContaining("called off");
    assertThat(far.commands).doesNotContain("on 0");
    assertThat(interlock.status().state()).isEqualTo(InterlockStatus.State.IDLE);
    interlock.apply(Levels.of(0, 0, 1));
    assertThat(far.on).containsExactly(0);
  }

  @Test
  void anOffStopsAChangeBetweenTwoRelays() throws Exception {
    near.hangUntil = new CountDownLatch(1);
    Future<Certificate> raise = applyInBackground(0.5, 0, 1);
    await().until(() -> interlock.status().levels().anyOn());
    far.commands.clear();

    new Thread(interlock::switchOff).start();
    await().until(() -> far.commands.contains("all off"));
    near.hangUntil.countDown();

    assertThatThrownBy(raise::get).hasMessageContaining("called off");
    assertThat(near.commands).doesNotContain("on 0");
    assertThat(far.commands).doesNotContain("on 0");
  }

  @Test
  void aJournalThatHangsTripsAndStillGetsTheTripLater() throws Exception {
    interlock.apply(Levels.of(0.5, 0, 0));
    hangTheDisk();
    Future<Certificate> raise = applyInBackground(0.5, 0, 1);

    await().until(raise::isDone);
    assertTripsAndSwitchesOff(Trip.Cause.JOURNAL);
    assertThat(far.commands).doesNotContain("on 0");
    assertThatThrownBy(interlock::reset).hasMessageContaining("journal");
    diskAnswers.countDown();
    await().until(() -> recorded.stream().anyMatch(SafetyEvent.Tripped.class::isInstance));
  }

  @Test
  void aListenerThatThrowsDoesNotLoseTheTripsRecord() {
    onTrip =
        trip -> {
          throw new IllegalStateException("a bug in a listener");
        };
    interlock.stop("pressed");
    interlock.awaitTripRecord();
    assertThat(recorded).anyMatch(SafetyEvent.Tripped.class::isInstance);
  }

  @Test
  void aMeasurementThatAPauseCutShortIsNotConfirmed() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(interlock::confirm).hasMessageContaining("called off");
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void askingForAllOffDoesNotWaitForAnotherDevice() throws Exception {
    interlock.apply(Levels.of(0.5, 0, 1));
    near.hangUntil = new CountDownLatch(1);
    Future<Certificate> off = applyInBackground(0, 0, 0);

    await().until(far.on::isEmpty);
    near.hangUntil.countDown();

    // A switch-off that had waited for the hung device would have ended in a trip.
    assertThat(off.get().levels()).isEqualTo(Levels.off(3));
    assertThat(near.on).isEmpty();
  }

  @Test
  void aLoweringThatAnOffOvertakesDoesNotSwitchBackOn() throws Exception {
    interlock.apply(Levels.of(1, 0, 0));
    near.onRoundDown =
        () -> {
          near.onRoundDown = () -> {};
          interlock.switchOff();
        };

    assertThatThrownBy(() -> interlock.apply(Levels.of(0.5, 0, 0)))
        .hasMessageContaining("called off");
    assertThat(near.on).isEmpty();
  }

  @Test
  void levelsThatARaiseHasJustRefutedNeverComeOn() throws Exception {
    interlock.apply(Levels.of(0.5, 0, 0));
    Bench before = interlock.model();
    hangTheDisk();
    writesBegun.drainPermits();
    Future<Certificate> raise = applyInBackground(0.5, 0, 1);
    writesBegun.acquire();

    Thread weighing =
        new Thread(() -> interlock.modelWatch().weigh(before.meters().get(0), new Point(0, 0), 75));
    weighing.start();
    await()
        .until(
            () -> !interlock.model().equals(before) && weighing.getState() == Thread.State.WAITING);
    diskAnswers.countDown();

    assertThatThrownBy(raise::get).hasMessageContaining("tripped");
    assertTripsAndSwitchesOff(Trip.Cause.MODEL_EXCEEDED);
    assertThat(far.commands).doesNotContain("on 0");
  }

  @Test
  void aSlowRaiseDoesNotUndoAHigherModelThatCameMeanwhile() throws Exception {
    interlock.apply(Levels.of(0.5, 0, 0));
    Semaphore weighing = new Semaphore(0);
    Semaphore adopted = new Semaphore(0);
    onClock =
        () -> {
          if (Thread.currentThread().getName().contains("model-watch")) {
            onClock = () -> {};
            weighing.release();
            adopted.acquireUninterruptibly();
          }
        };
    for (int i = 0; i < 3; i++) {
      interlock.observe(meter(20, Reading.Freshness.FRESH));
    }
    weighing.acquire();
    interlock.switchOff();
    Bench old = interlock.model();
    Bench higher = old.withChargers(old.chargers().stream().map(one -> one.times(1.2)).toList());
    interlock.adopt(higher, new ModelSource(ModelSource.Kind.RUN, "a refit"));
    adopted.release();

    assertThat(interlock.modelWatch().claimRaises()).hasSize(1);
    assertThat(interlock.model().chargers().get(2)).isEqualTo(higher.chargers().get(2));
  }

  @Test
  void readingsThatTrippedTheBenchAreNotWeighedAgainstItsNextState() throws Exception {
    for (int i = 0; i < 2; i++) {
      interlock.apply(Levels.of(0.5, 0, 0));
      interlock.observe(meter(200, Reading.Freshness.FRESH));
      interlock.reset();
    }
    interlock.apply(Levels.of(0.5, 0, 0));
    interlock.observe(meter(20, Reading.Freshness.FRESH));
    await()
        .during(Duration.ofMillis(400))
        .atMost(Duration.ofSeconds(5))
        .until(() -> interlock.modelSource().kind() != ModelSource.Kind.RAISED);

    interlock.observe(meter(20, Reading.Freshness.FRESH));
    interlock.observe(meter(20, Reading.Freshness.FRESH));
    await().until(() -> interlock.modelSource().kind() == ModelSource.Kind.RAISED);
  }

  @Test
  void aMeterThatIsOverItsRangeRaisesTheModelToItsCeiling() throws Exception {
    interlock.apply(Levels.of(0.5, 0, 0));
    for (int i = 0; i < 3; i++) {
      interlock.observe(
          new Reading(
              Reading.Kind.METER_EMR,
              "small",
              0,
              Censoring.AT_LEAST,
              Reading.Freshness.FRESH,
              null,
              nanos.get(),
              Instant.EPOCH,
              null,
              null));
    }

    await().until(() -> interlock.modelSource().kind() == ModelSource.Kind.RAISED);
    assertThat(interlock.modelWatch().claimRaises())
        .singleElement()
        .satisfies(raise -> assertThat(raise.contradiction().emr()).isEqualTo(20));
  }
}
