package org.safecharge.daemon.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.safecharge.experiment.measure.ReadingInbox;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.operator.Directions;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Interlock;

/** The words that lead a person through a run. The console and the terminal show the same ones. */
public final class Guidance {
  private static final int MAX_SOURCES_NAMED = 6;

  /** A healthy instrument may take this long, so a shorter wait must not sound like a fault. */
  private static final Duration MIN_WAIT_SHOWN = Duration.ofSeconds(2);

  private static final Set<String> STEPS_WITH_POINTS = Set.of("sweep", "survey", "sample");

  private final Interlock interlock;
  private final RunQueue runs;
  private final PendingPrompts prompts;
  private final ReadingInbox inbox;

  public Guidance(Interlock interlock, RunQueue runs, PendingPrompts prompts, ReadingInbox inbox) {
    this.interlock = interlock;
    this.runs = runs;
    this.prompts = prompts;
    this.inbox = inbox;
  }

  /** What to do, with a move and its reading as one action where they can be. */
  public static String instruction(Prompt prompt) {
    if (prompt instanceof Prompt.MoveMeter move && move.takesReading()) {
      return move.text().replaceFirst("\\.$", ", and type what it reads.");
    }
    return prompt.text();
  }

  /** Other ways to find the prompt's place than by its coordinates. */
  public List<String> directions(Prompt prompt) {
    if (prompt instanceof Prompt.MoveMeter move) {
      return directionsTo(move.to(), prompt);
    }
    if (prompt instanceof Prompt.MoveNode move) {
      return directionsTo(move.to(), prompt);
    }
    // A survey asks several times at one place, and only this tells the prompts apart.
    return prompt instanceof Prompt.TypeReading
        ? loneCharger().map(charger -> "Only " + charger.id() + " is on").stream().toList()
        : List.of();
  }

  /** Empty for a prompt without a place, so that an order to switch off waits for no lock. */
  public Optional<String> pointsLeft(Prompt prompt) {
    return prompt instanceof Prompt.SetSwitch || prompt instanceof Prompt.SetFoil
        ? Optional.empty()
        : pointsLeft();
  }

  /** Such as "Point 3 of 25: 23 to go, about 6 min"; empty in a step that visits no points. */
  public Optional<String> pointsLeft() {
    return Optional.ofNullable(runs.snapshot().active())
        .filter(
            active -> STEPS_WITH_POINTS.contains(active.step()) && active.done() < active.total())
        .map(
            active ->
                "Point "
                    + (active.done() + 1)
                    + " of "
                    + active.total()
                    + ": "
                    + (active.total() - active.done())
                    + " to go"
                    + (active.timeLeft() == null ? "" : ", about " + roughly(active.timeLeft())));
  }

  /** Names the instruments that a measurement is waiting for. */
  public Optional<String> waitingFor() {
    return inbox.awaited().map(Guidance::describe);
  }

  static String describe(ReadingInbox.Awaited awaited) {
    List<String> ids = awaited.sourceIds();
    int unnamed = ids.size() - MAX_SOURCES_NAMED;
    return "Waiting for "
        + (awaited.kind() == Reading.Kind.NODE_POWER ? "node" : "meter")
        + (ids.size() > 1 ? "s " : " ")
        + ids.stream().limit(MAX_SOURCES_NAMED).collect(Collectors.joining(", "))
        + (unnamed > 0 ? " and " + unnamed + " more" : "")
        + (awaited.waited().compareTo(MIN_WAIT_SHOWN) < 0
            ? ""
            : (awaited.heardAny() ? ": too few readings after " : ": nothing heard for ")
                + awaited.waited().toSeconds()
                + " s");
  }

  private List<String> directionsTo(Point point, Prompt prompt) {
    List<String> directions = new ArrayList<>();
    loneCharger()
        .or(
            () ->
                interlock.model().chargers().stream()
                    .min(
                        Comparator.comparingDouble(
                            charger -> charger.position().distanceTo(point))))
        .ifPresent(charger -> directions.add(Directions.fromCharger(charger, point)));
    RunQueue.Active active = runs.snapshot().active();
    // Between steps the instrument may have been put down anywhere.
    if (active != null && active.done() > 0) {
      prompts
          .lastPlace(prompt)
          .flatMap(last -> Directions.fromLast(last, point))
          .ifPresent(directions::add);
    }
    return directions;
  }

  private Optional<Charger> loneCharger() {
    List<Charger> chargers = interlock.model().chargers();
    Levels levels = interlock.status().levels();
    List<Charger> on =
        IntStream.range(0, chargers.size())
            .filter(i -> levels.get(i) > 0)
            .mapToObj(chargers::get)
            .toList();
    return on.size() == 1 ? Optional.of(on.get(0)) : Optional.empty();
  }

  private static String roughly(Duration time) {
    long minutes = Math.round(time.toSeconds() / 60.0);
    if (time.toSeconds() < 55) {
      return Math.max(10, 10 * Math.round(time.toSeconds() / 10.0)) + " s";
    }
    return minutes < 90 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }
}
