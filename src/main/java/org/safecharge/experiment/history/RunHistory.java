package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Refit;
import org.safecharge.model.Bench;
import org.safecharge.model.Node;
import org.safecharge.model.Verdict;

/** What a run has found so far, worked out from its events. */
public record RunHistory(Events events) {
  /** The model that certificates use: the latest envelope, or else the one the run began with. */
  public Bench safetyModel() {
    for (int i = events.list().size() - 1; i >= 0; i--) {
      RunEvent event = events.list().get(i);
      if (event instanceof RunEvent.ModelRaised raised) {
        return raised.envelope().withLimitEmr(began().bench().limit().emr());
      } else if (event instanceof RunEvent.Refitted refitted) {
        return refitted.refit().envelope();
      } else if (event instanceof RunEvent.ModelContradicted contradicted) {
        return contradicted.envelope().withLimit(earlierModel().limit());
      }
    }
    return earlierModel();
  }

  /** The model that predictions use. */
  public Bench bestModel() {
    Bench earlier = earlierModel();
    return latestFit().map(fit -> fit.bestFit().withLimit(earlier.limit())).orElse(earlier);
  }

  /** The run's own refit, or else the calibration that it began with. */
  public Optional<Refit> latestFit() {
    return refit().or(() -> Optional.ofNullable(began().calibration()).map(Baseline::refit));
  }

  /** The model that the run began with, and the ambient field if it measured a higher one. */
  public Bench earlierModel() {
    Bench bench = began().bench();
    double ambientEmr =
        Math.max(bench.limit().ambientEmr(), ambient().map(Observation::value).orElse(0.0));
    return bench.withLimit(bench.limit().withAmbient(ambientEmr));
  }

  public Optional<Observation> ambient() {
    return events.last(RunEvent.AmbientMeasured.class).map(RunEvent.AmbientMeasured::emr);
  }

  /** What is taken off a reading to leave the chargers' part of it. */
  public double ambientEmr() {
    return ambient().map(Observation::value).orElse(began().bench().limit().ambientEmr());
  }

  public SurveyRecord survey() {
    return new SurveyRecord(this);
  }

  public Optional<Refit> refit() {
    return events.last(RunEvent.Refitted.class).map(RunEvent.Refitted::refit);
  }

  public List<RunEvent.NodeSampled> nodeSamples() {
    return List.copyOf(
        events
            .lastByKey(
                RunEvent.NodeSampled.class, sample -> List.of(sample.chargerId(), sample.nodeId()))
            .values());
  }

  public List<RunEvent.FieldSampled> fieldSamples() {
    return List.copyOf(
        events
            .lastByKey(
                RunEvent.FieldSampled.class,
                sample -> List.of(sample.chargerId(), sample.distanceM(), sample.angleDeg()))
            .values());
  }

  public List<RunEvent.PowerSampled> powerSamples() {
    return List.copyOf(
        events
            .lastByKey(
                RunEvent.PowerSampled.class,
                sample -> List.of(sample.chargerId(), sample.distanceM(), sample.angleDeg()))
            .values());
  }

  public Optional<EmrPerPowerFit> emrPerPower() {
    return events.last(RunEvent.Refitted.class).map(RunEvent.Refitted::emrPerPower);
  }

  public Optional<RunEvent.SaveRequested> saving() {
    return events.last(RunEvent.SaveRequested.class);
  }

  public List<Drift> drift() {
    return events.all(RunEvent.DriftChecked.class).stream()
        .map(RunEvent.DriftChecked::drift)
        .toList();
  }

  /** The nodes that may not be where the bench file says. */
  public List<Node> nodesAway() {
    Set<String> away = new HashSet<>();
    for (RunEvent event : events.list()) {
      if (event instanceof RunEvent.NodeLifted lifted) {
        away.add(lifted.nodeId());
      } else if (event instanceof RunEvent.NodeReturned returned) {
        away.remove(returned.nodeId());
      }
    }
    return began().bench().nodes().stream().filter(node -> away.contains(node.id())).toList();
  }

  public List<String> warnings() {
    return Stream.concat(
            events.all(RunEvent.Warned.class).stream().map(RunEvent.Warned::text),
            nodesAway().stream()
                .map(
                    node ->
                        "Node "
                            + node.id()
                            + " was carried off, and belongs at "
                            + node.position()
                            + " m."))
        .toList();
  }

  public List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    List<RunEvent> list = events.list();
    int end = list.size();
    for (int start = end - 1; start >= 0; start--) {
      if (list.get(start) instanceof RunEvent.TrialBegan began) {
        RunHistory before = new RunHistory(new Events(list.subList(0, start)));
        trials.add(
            0,
            new Trial(
                began,
                before.safetyModel().withLimitEmr(began.limitEmr()),
                before.bestModel().withLimitEmr(began.limitEmr()),
                new Events(list.subList(start, end))));
        end = start;
      }
    }
    return trials;
  }

  /** The worst of the trials' verdicts; empty for an experiment that judges nothing. */
  public Optional<Verdict> verdict() {
    if (events.showExcess()) {
      return Optional.of(Verdict.FAIL);
    }
    if (!began().judged()) {
      return Optional.empty();
    }
    List<Trial> trials = trials();
    Verdict best = trials.size() < began().trials() ? Verdict.INCOMPLETE : Verdict.PASS;
    return Optional.of(trials.stream().map(Trial::verdict).reduce(best, Verdict::worst));
  }

  public RunEvent.Began began() {
    return (RunEvent.Began) events.list().get(0);
  }
}
