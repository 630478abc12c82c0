package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.files.document.Declarations;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.emulation.EmulatedLink;
import org.safecharge.hardware.grbl.GrblEmulator;
import org.safecharge.hardware.marlin.MarlinEmulator;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Point;

/** Both G-code drivers against their emulators, in virtual time. */
class PositionerTest {
  private static final Position TARGET = new Position(new Point(1, 0.5), 1.2);

  private final AtomicLong nanos = new AtomicLong();
  private final StringBuilder sent = new StringBuilder();
  private Position probe;
  private DeviceEmulator machine;
  private UnaryOperator<String> replies = text -> text;
  private Runnable onWait = () -> {};

  private Positioner open(String driver) {
    String origin = driver.equals("grbl") ? "{x: 2, y: 2, z: 1.8}" : "{x: 0, y: 0, z: 1}";
    DeviceSpec spec =
        Declarations.read(
            "{driver: %s, port: /dev/ttyUSB0, origin: %s, x: [0, 2], y: [0, 2], z: [1, 1.8]}"
                .formatted(driver, origin),
            DriverCatalog.installed());
    Travel travel = Drivers.travelOf(spec).orElseThrow();
    machine =
        driver.equals("grbl")
            ? new GrblEmulator(travel, nanos::get, position -> probe = position)
            : new MarlinEmulator(travel, nanos::get, position -> probe = position);
    return DriverCatalog.installed()
        .providerOf(spec)
        .openPositioner(
            spec,
            new Connections((port, baud) -> new EmulatedLink(new Tap())),
            span -> {
              nanos.addAndGet(span.toNanos());
              onWait.run();
            });
  }

  private final class Tap implements DeviceEmulator {
    @Override
    public byte[] receive(byte[] bytes) {
      sent.append(new String(bytes, StandardCharsets.ISO_8859_1));
      String reply = new String(machine.receive(bytes), StandardCharsets.ISO_8859_1);
      return replies.apply(reply).getBytes(StandardCharsets.ISO_8859_1);
    }

    @Override
    public byte[] poll() {
      return receive(new byte[0]);
    }

    @Override
    public void portOpened() {
      machine.portOpened();
    }
  }

  private void afterSeconds(int seconds, Runnable fault) {
    long dueNanos = nanos.get() + TimeUnit.SECONDS.toNanos(seconds);
    onWait =
        () -> {
          if (nanos.get() >= dueNanos) {
            onWait = () -> {};
            fault.run();
          }
        };
  }

  private void assertHomesAndArrives(Positioner positioner) throws Exception {
    positioner.home();
    positioner.moveAlong(List.of(TARGET));
    assertThat(probe.distanceTo(TARGET)).isLessThan(1e-5);
    assertThat(positioner.position().distanceTo(TARGET)).isLessThan(1e-4);
  }

  private static void assertFails(
      ThrowingCallable call, MotionException.Remedy remedy, String words) {
    assertThatThrownBy(call)
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            MotionException.class, e -> assertThat(e.remedy()).isEqualTo(remedy));
  }

  @ParameterizedTest
  @ValueSource(strings = {"grbl", "marlin"})
  void followsMoreCornersThanItsPlannerHolds(String driver) throws Exception {
    Positioner positioner = open(driver);
    assertHomesAndArrives(positioner);
    List<Position> path =
        IntStream.range(0, 40)
            .mapToObj(i -> new Position(new Point(i % 2, 0.04 * i), 1.2))
            .toList();
    positioner.moveAlong(path);
    assertThat(probe.distanceTo(path.get(39))).isLessThan(1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"grbl", "marlin"})
  void probingMovesNothing(String driver) throws Exception {
    open(driver).probe();
    assertThat(sent.toString()).isEqualTo(driver.equals("grbl") ? "?$$\n" : "M115\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"grbl", "marlin"})
  void aRestartInMidMoveFailsItAndNothingMovesUntilHomed(String driver) throws Exception {
    Positioner positioner = open(driver);
    positioner.home();
    afterSeconds(3, machine::portOpened);
    assertFails(
        () -> positioner.moveAlong(List.of(TARGET)), MotionException.Remedy.HOME, "was reset");
    assertFails(
        () -> positioner.moveAlong(List.of(TARGET)), MotionException.Remedy.HOME, "not homed");
    positioner.halt();
    assertHomesAndArrives(positioner);
  }

  @ParameterizedTest
  @ValueSource(strings = {"grbl", "marlin"})
  void aHaltStopsItWithinASecondsTravel(String driver) throws Exception {
    Positioner positioner = open(driver);
    positioner.home();
    afterSeconds(3, Thread.currentThread()::interrupt);
    assertThatThrownBy(() -> positioner.moveAlong(List.of(TARGET)))
        .isInstanceOf(InterruptedException.class);
    Position atStop = probe;
    positioner.halt();
    nanos.addAndGet(TimeUnit.MINUTES.toNanos(1));
    machine.poll();
    assertThat(probe.distanceTo(atStop)).isLessThan(0.11);
    assertHomesAndArrives(positioner);
  }

  @ParameterizedTest
  @ValueSource(strings = {"grbl", "marlin"})
  void silenceIsALostPort(String driver) {
    replies = text -> "";
    assertFails(open(driver)::home, MotionException.Remedy.RECONNECT, "no answer");
  }

  @Test
  void aLimitAlarmAtRestIsNoticedAndCleared() throws Exception {
    Positioner positioner = open("grbl");
    assertHomesAndArrives(positioner);
    ((GrblEmulator) machine).hitLimit();
    assertFails(positioner::position, MotionException.Remedy.HOME, "limit switch");
    positioner.halt();
    assertHomesAndArrives(positioner);
    assertThat(sent).doesNotContain("$X");
  }

  @Test
  void anOpenDoorIsLeftToAPerson() throws Exception {
    Positioner positioner = open("grbl");
    positioner.home();
    afterSeconds(3, ((GrblEmulator) machine)::openDoor);
    assertFails(() -> positioner.moveAlong(List.of(TARGET)), MotionException.Remedy.PERSON, "Door");
    positioner.halt();
    assertFails(positioner::home, MotionException.Remedy.PERSON, "door is open");
    assertThat(sent).doesNotContain("~");
  }

  @Test
  void aBriefFeedHoldIsWaitedOut() throws Exception {
    Positioner positioner = open("grbl");
    positioner.home();
    afterSeconds(
        3,
        () -> {
          machine.receive(new byte[] {'!'});
          afterSeconds(20, () -> machine.receive(new byte[] {'~'}));
        });
    positioner.moveAlong(List.of(TARGET));
    assertThat(probe.distanceTo(TARGET)).isLessThan(1e-5);
  }

  @Test
  void idleAtTheWrongPlaceIsNoArrival() throws Exception {
    Positioner positioner = open("grbl");
    positioner.home();
    replies = text -> text.replaceAll("<.*>", "<Idle|MPos:-1.000,-1.000,-1.000|FS:0,0>");
    assertFails(
        () -> positioner.moveAlong(List.of(TARGET)), MotionException.Remedy.HOME, "stopped short");
  }

  @Test
  void readsTheDialectsOfFluidNcAndGrblHal() throws Exception {
    replies =
        text ->
            text.replace(
                    "Grbl 1.1h ['$' for help]", "[MSG:INFO: FluidNC v3.9]\r\nmy gantry\r\nALARM:14")
                .replace("<Alarm|", "<Alarm:11|")
                .replace("|FS:", ",0.000|Bf:34,1023|H:1|FS:")
                .replace("ok", "[MSG:INFO: WiFi on]\r\n>G54:ok\r\nok");
    assertHomesAndArrives(open("grbl"));
  }

  @Test
  void readsReportsInInches() throws Exception {
    Pattern millimetres = Pattern.compile("-?\\d+\\.\\d{3}");
    replies =
        text ->
            millimetres
                .matcher(text.replace("$13=0", "$13=1"))
                .replaceAll(
                    number ->
                        String.format(
                            Locale.ROOT, "%.4f", Double.parseDouble(number.group()) / 25.4));
    assertHomesAndArrives(open("grbl"));
  }

  @Test
  void probingFindsThatHomingIsOff() {
    replies = text -> text.replace("$22=1", "$22=0");
    assertFails(open("grbl")::probe, MotionException.Remedy.PERSON, "$22=1");
  }

  @Test
  void aMoveThatMarlinClipsIsNoArrival() throws Exception {
    Positioner positioner = open("marlin");
    positioner.home();
    replies = text -> text.replace("X:1000.00", "X:990.00");
    assertFails(
        () -> positioner.moveAlong(List.of(TARGET)), MotionException.Remedy.HOME, "soft limits");
  }

  @Test
  void marlinWithAnEmergencyParserGetsWholeMoves() throws Exception {
    replies = text -> text.replace("PARSER:0", "PARSER:1");
    assertHomesAndArrives(open("marlin"));
    assertThat(sent).containsOnlyOnce("G1 ");
  }
}
