package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.AgentPlanner;
import org.safecharge.experiment.measure.ReadingInbox;
import org.safecharge.experiment.measure.Rig;
import org.safecharge.experiment.step.Experiment;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.Foil;
import org.safecharge.hardware.OutputState;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.Switch;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunHeader;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Reading;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;
import org.safecharge.report.RunReport;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Latch;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.SafetyEvent;
import org.safecharge.safety.SafetyLog;
import org.safecharge.simulation.InstrumentReport;
import org.safecharge.simulation.VirtualOperator;
import org.safecharge.simulation.VirtualRoom;
import org.safecharge.simulation.field.HiddenTruth;

/**
 * The real runner, interlock and journal on a virtual room, with readings handed over directly and
 * on the room's own clock.
 */
public final class LightBench implements AutoCloseable {
  public final VirtualRoom room;
  public final Interlock interlock;
  final Journal journal;
  final List<Prompt> prompts = new ArrayList<>();

  /** Answers in place of the virtual operator, who does as asked when this gives null. */
  Intervention intervention = prompt -> null;

  /** Which of the instruments' reports get through. */
  Predicate<InstrumentReport> delivered = report -> true;

  /** Runs before each wait, to change the room as time passes. */
  Runnable meanwhile = () -> {};

  /** Stands in for the chargers' agents. */
  AgentPlanner agents = AgentPlanner.NONE;

  interface Intervention {
    Answer to(Prompt prompt) throws InterruptedException;
  }

  /** May change what the operator answers. */
  BiFunction<Prompt, Answer, Answer> answers = (prompt, honest) -> honest;

  private final BenchSetup setup;
  private final Rig rig;
  private final AtomicLong nanos = new AtomicLong();

  /** Moves only once a span's readings are in, or the control loop would see a silent guard. */
  private final AtomicLong interlockNanos = new AtomicLong();

  private volatile long runId;
  private String text = "";
  private String step = "";
  private final Map<String, List<Prompt>> promptsByStep = new HashMap<>();

  /** The room is built near the bench as its file states it, whatever calibration that names. */
  public LightBench(BenchSetup setup, long seed, Path dataFolder) throws InterruptedException {
    this(setup, seed, dataFolder, new HiddenTruth(setup.stated(), seed));
  }

  public LightBench(BenchSetup setup, long seed, Path dataFolder, HiddenTruth truth)
      throws InterruptedException {
    this.setup = setup;
    room = new VirtualRoom(setup.stated(), seed, truth);
    journal = Journal.open(dataFolder, failure -> {});
    Devices devices = new Devices(Map.of("relays", new Board()), Map.of("foil", new Foil()));
    interlock =
        new Interlock(
            setup.bench(),
            setup.wiring(),
            devices,
            Latch.inMemory(),
            new Log(),
            interlockNanos::get,
            trip -> {});
    ReadingInbox inbox = new ReadingInbox(nanos::get);
    Operator person = new VirtualOperator(room, seed);
    rig =
        new Rig(
            interlock,
            inbox,
            prompt -> {
              prompts.add(prompt);
              promptsByStep.computeIfAbsent(step, name -> new ArrayList<>()).add(prompt);
              Answer answer = intervention.to(prompt);
              return answer != null ? answer : answers.apply(prompt, person.ask(prompt));
            },
            new Pace() {
              @Override
              public long nanoTime() {
                return nanos.get();
              }

              @Override
              public void waitFor(Duration span) throws InterruptedException {
                meanwhile.run();
                nanos.addAndGet(span.toNanos());
                for (InstrumentReport report :
                    room.advance(span).stream().filter(delivered).toList()) {
                  interlock.observe(reading(report));
                  inbox.accept(reading(report));
                }
                interlockNanos.set(nanos.get());
              }
            },
            interlock::observe,
            (request, algorithm) -> agents.plan(request, algorithm),
            Map.of(),
            setup.wiring().heightM());
    interlock.start();
    interlock.onBrokerConnection(true);
    rig.pace().waitFor(Duration.ofSeconds(1));
  }

  /** The shipped eight-charger bench with each text replaced by the one after it. */
  public static BenchSetup eightChargers(Path folder, String... changes) throws IOException {
    String bench = Files.readString(Path.of("config/eight-chargers.yaml"));
    for (int i = 0; i < changes.length; i += 2) {
      assertThat(bench).containsPattern(changes[i]);
      bench = bench.replaceAll(changes[i], changes[i + 1]);
    }
    return BenchFile.read(
        Files.writeString(Files.createDirectories(folder).resolve("bench.yaml"), bench));
  }

  /** A room in which a plan that trusts the bench file breaks the limit. */
  static LightBench strongerThanItsFile(Path folder) throws IOException, InterruptedException {
    LightBench bench =
        new LightBench(eightChargers(folder), 0, Files.createTempDirectory(folder, "data"));
    IntStream.range(0, 8).forEach(charger -> bench.room.scale(charger, 1.06));
    return bench;
  }

  public ExperimentRunner.Ending run(String experiment) {
    return runFrom(experiment, List.of());
  }

  /** Starts a run whose journal holds these events already, as after a crash. */
  ExperimentRunner.Ending runFrom(String experiment, List<?> earlier) {
    text = experiment;
    runId =
        journal.startRun(
            new RunHeader(
                "test", setup.bench().name(), text, setup.text(), "test", 0, true, Instant.now()));
    earlier.forEach(event -> journal.append(runId, EventJson.kind(event), EventJson.write(event)));
    return goOn(earlier.isEmpty() ? List.of() : history().events().list());
  }

  ExperimentRunner.Ending resetAndResume() throws Refusal, InterruptedException {
    interlock.awaitTripRecord();
    // The meters have fallen by the time a person gets to the button.
    room.advance(Duration.ofSeconds(10));
    interlock.reset();
    rig.pace().waitFor(Duration.ofSeconds(1));
    return resume();
  }

  ExperimentRunner.Ending resume() {
    return goOn(history().events().list());
  }

  private ExperimentRunner.Ending goOn(List<RunEvent> events) {
    Experiment experiment = ExperimentFile.parse(text, "test.yaml", setup).experiment();
    ExperimentRunner.Ending ending =
        new ExperimentRunner(experiment, rig, journal, runId, events, new StepTracker()).run();
    journal.updateRun(runId, ending.status(), ending.reason(), ending.verdict());
    return ending;
  }

  /** Every interval that the run's holds have logged. */
  List<HoldInterval> intervals() {
    List<HoldInterval> intervals = new ArrayList<>();
    journal.forEachInterval(runId, 0, row -> intervals.add(HoldInterval.of(row)));
    return intervals;
  }

  /** The step that last reported progress. */
  String step() {
    return step;
  }

  /** Read back from the journal, so that every test also tests the stored format. */
  public RunHistory history() {
    return RunRecord.read(journal, runId).history();
  }

  /** From the step's first report of progress, until another step's or the start of a trial. */
  public List<Prompt> promptsDuring(String stepName) {
    return promptsByStep.getOrDefault(stepName, List.of());
  }

  /** What the chargers really gave out in the last trial. */
  Levels trueAppliedLevels() {
    List<Trial> trials = history().trials();
    Levels certified = trials.get(trials.size() - 1).applied().orElseThrow().certificate().levels();
    Levels real =
        Levels.of(
            IntStream.range(0, certified.size())
                .mapToDouble(i -> certified.get(i) > 0 ? room.foil(i) : 0)
                .toArray());
    assertThat(room.states()).contains(real);
    return real;
  }

  public Path report(Path dataFolder) throws IOException {
    return RunReport.write(journal, runId, dataFolder);
  }

  @Override
  public void close() {
    interlock.close();
    journal.close();
  }

  private Reading reading(InstrumentReport report) {
    boolean meter = report.source() == InstrumentReport.Source.METER;
    return new Reading(
        meter ? Reading.Kind.METER_EMR : Reading.Kind.NODE_POWER,
        report.id(),
        report.value(),
        Censoring.EXACT,
        Reading.Freshness.FRESH,
        meter ? report.position() : null,
        nanos.get(),
        Instant.EPOCH,
        null,
        null);
  }

  private final class StepTracker implements RunListener {
    @Override
    public void onEvent(RunEvent event) {
      if (event instanceof RunEvent.TrialBegan) {
        step = "";
      }
    }

    @Override
    public void onProgress(String name, int done, int total) {
      step = name;
    }
  }

  private final class Log implements SafetyLog {
    @Override
    public void record(SafetyEvent event) {
      if (event instanceof SafetyEvent.Tripped) {
        journal.append(runId, EventJson.kind(event), EventJson.write(event));
      }
    }

    @Override
    public boolean isWritable() {
      return true;
    }
  }

  /** Channel n is charger n. */
  private final class Board implements Switch {
    private final Map<Integer, OutputState> states = new HashMap<>();

    @Override
    public Feedback feedback() {
      return Feedback.READ_BACK;
    }

    @Override
    public void set(int channel, boolean on) {
      states.put(channel, on ? OutputState.ON : OutputState.OFF);
      room.setPowered(channel, on);
    }

    @Override
    public void allOff() {
      IntStream.range(0, room.bench().chargers().size()).forEach(channel -> set(channel, false));
    }

    @Override
    public Map<Integer, OutputState> read() {
      return Map.copyOf(states);
    }

    @Override
    public Optional<Duration> lease() {
      return Optional.empty();
    }

    @Override
    public void renewLease() {
      throw new UnsupportedOperationException("there is no lease");
    }

    @Override
    public void close() {}
  }
}
