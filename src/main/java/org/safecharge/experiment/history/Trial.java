package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Verdict;

/**
 * One pass through plan, apply, measure and sweep, at one limit with one algorithm.
 *
 * @param safetyModel what its certificates rest on, under the trial's limit
 * @param bestModel what its predictions rest on
 */
public record Trial(RunEvent.TrialBegan began, Bench safetyModel, Bench bestModel, Events events) {
  /** Foil that is set anew comes this near to its earlier level. */
  private static final double SAME_LEVEL_RATIO = 1.1;

  public Optional<RunEvent.Planned> planned() {
    return events.last(RunEvent.Planned.class);
  }

  public Optional<RunEvent.Applied> applied() {
    return events.last(RunEvent.Applied.class);
  }

  /** Whether a hold has taken over from the steps before it. */
  public boolean isHeld() {
    return events.last(RunEvent.HoldApplied.class).isPresent();
  }

  /**
   * The best estimate of what was on last, which a hold may have changed since {@link #applied}.
   */
  public Optional<Levels> lastLevels() {
    return events
        .last(RunEvent.HoldApplied.class)
        .map(RunEvent.HoldApplied::estimatedLevels)
        .or(() -> applied().map(RunEvent.Applied::estimatedLevels));
  }

  /** Whether the last state to come on was the trial's own, and no charger alone. */
  boolean isAtItsLevels() {
    return isAtItsLevels(events.list().size());
  }

  private boolean isAtItsLevels(int beforeEvent) {
    for (int i = beforeEvent - 1; i >= 0; i--) {
      RunEvent event = events.list().get(i);
      if (event instanceof RunEvent.LevelsLeft) {
        return false;
      }
      if (event instanceof RunEvent.Applied || event instanceof RunEvent.HoldApplied) {
        return true;
      }
    }
    return false;
  }

  /** Only the trial's own levels are on record, so only their excess can be put into the model. */
  public boolean explainsItsExcesses() {
    return IntStream.range(0, events.list().size())
        .filter(i -> events.list().get(i) instanceof RunEvent.LimitExceeded)
        .allMatch(this::isAtItsLevels);
  }

  /** The certificate with the highest bound: the applied levels', or one of a hold's. */
  public Optional<Certificate> highestCertificate() {
    return Stream.concat(
            applied().map(RunEvent.Applied::certificate).stream(),
            events.all(RunEvent.HoldApplied.class).stream().map(RunEvent.HoldApplied::certificate))
        .max(Comparator.comparingDouble(certificate -> certificate.peak().upper()));
  }

  public List<RunEvent.NodeMeasured> nodes() {
    return List.copyOf(
        events.lastByKey(RunEvent.NodeMeasured.class, RunEvent.NodeMeasured::nodeId).values());
  }

  /** The total over all nodes; empty when the trial has not measured them. */
  public OptionalDouble predictedUtility() {
    return nodes().stream()
        .mapToDouble(RunEvent.NodeMeasured::predictedUtility)
        .reduce(Double::sum);
  }

  /** The total over the nodes that were heard. {@link #silentNodes} names the others. */
  public OptionalDouble measuredUtility() {
    return nodes().stream()
        .mapToDouble(node -> Objects.requireNonNullElse(node.measuredUtility(), 0.0))
        .reduce(Double::sum);
  }

  public List<String> silentNodes() {
    return nodes().stream()
        .filter(node -> node.measuredUtility() == null)
        .map(RunEvent.NodeMeasured::nodeId)
        .toList();
  }

  /** Every point of the sweep, with the readings taken so far; empty before the sweep begins. */
  public List<SweepPoint> sweep() {
    List<SweepPoint> points = new ArrayList<>();
    events.last(RunEvent.SweepBegan.class).ifPresent(sweep -> points.addAll(sweep.points()));
    for (RunEvent.PointSwept swept : standing(RunEvent.PointSwept.class)) {
      points.set(swept.index(), points.get(swept.index()).withEmr(swept.emr()));
    }
    return points;
  }

  /** Whether its sweep has layers. */
  public boolean hasHeights() {
    return sweep().stream().anyMatch(point -> point.heightM() != null);
  }

  /** The judgement that was given, or for a trial cut short, that of its sweep so far. */
  public Optional<Judgement> judgement() {
    return judged()
        .map(RunEvent.Judged::judgement)
        .or(() -> events.last(RunEvent.SweepBegan.class).map(sweep -> judge(sweep.uncertainty())));
  }

  /** The judgement of the sweep as it now stands. */
  public Judgement judge(double uncertainty) {
    Judgement judgement = Judgement.of(sweepAndTrips(), began.limitEmr(), uncertainty);
    for (RunEvent.ModelContradicted event : events.all(RunEvent.ModelContradicted.class)) {
      if (event.contradiction().overLimit()) {
        judgement = judgement.noBetterThan(Verdict.FAIL, event.contradiction().sentence());
      }
    }
    for (String doubt :
        applied().map(on -> new LowSweep(this, on.estimatedLevels()).doubts()).orElse(List.of())) {
      judgement = judgement.noBetterThan(Verdict.INCOMPLETE, doubt);
    }
    return judgement;
  }

  public Verdict verdict() {
    if (events.showExcess()) {
      return Verdict.FAIL;
    }
    return judgement().map(Judgement::verdict).orElse(Verdict.INCOMPLETE);
  }

  public boolean ended() {
    return events.last(RunEvent.TrialEnded.class).isPresent();
  }

  /** The envelope that later trials use because this one failed. */
  public Optional<RunEvent.ModelRaised> raised() {
    return events.last(RunEvent.ModelRaised.class);
  }

  public Optional<RunEvent.Judged> judged() {
    return standing(RunEvent.Judged.class).stream().reduce((earlier, later) -> later);
  }

  /** Leaves out what was found while some charger was clearly weaker than it has been since. */
  private <T extends RunEvent> List<T> standing(Class<T> type) {
    Optional<Levels> latest = applied().map(RunEvent.Applied::estimatedLevels);
    List<T> standing = new ArrayList<>();
    boolean outdated = false;
    for (RunEvent event : events.list()) {
      if (event instanceof RunEvent.Applied then) {
        outdated = isClearlyAbove(latest.orElseThrow(), then.estimatedLevels());
      } else if (type.isInstance(event) && !outdated) {
        standing.add(type.cast(event));
      }
    }
    return standing;
  }

  private static boolean isClearlyAbove(Levels now, Levels then) {
    return IntStream.range(0, now.size())
        .anyMatch(i -> now.get(i) > SAME_LEVEL_RATIO * then.get(i));
  }

  /** Its levels are not to be applied again: it did all its steps, or they read too much. */
  public boolean isOver() {
    return ended() || verdict() == Verdict.FAIL;
  }

  /** Without the reading that tripped the bench, a failed sweep would only have holes. */
  private List<SweepPoint> sweepAndTrips() {
    List<SweepPoint> points = sweep();
    boolean layered = hasHeights();
    for (RunEvent.LimitExceeded excess : events.all(RunEvent.LimitExceeded.class)) {
      if (excess.position() != null) {
        points.add(
            new SweepPoint(
                excess.position(),
                SweepPoint.Role.PEAK,
                excess.observation(),
                layered ? excess.heightM() : null));
      }
    }
    return points;
  }
}
