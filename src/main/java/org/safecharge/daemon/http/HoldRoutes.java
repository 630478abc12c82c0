package org.safecharge.daemon.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.RunQueue;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.HoldSeries;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.report.HoldSection;

/** A run's holds, whether they are going on or past, with the same drawings as its report. */
final class HoldRoutes {
  /** The console shows the active run and two past ones. */
  private static final int MAX_KEPT = 3;

  private final Daemon daemon;
  private final ConcurrencyLimiter gate =
      new ConcurrencyLimiter(1, Duration.ofSeconds(2), "drawing of holds");
  private final Map<Long, Followed> followedByRun =
      Collections.synchronizedMap(new LinkedHashMap<>());

  /** What has been read of a run's intervals, so that each drawing reads only the new ones. */
  private static final class Followed {
    final Map<Integer, HoldSeries> byTrial = new HashMap<>();
    long lastId;
    volatile @Nullable DrawnSection drawn;
  }

  HoldRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/runs/{run}/hold", gate.around(this::sendHold));
    routes.get("/api/runs/{run}/hold/{figure}", this::sendFigure);
  }

  /**
   * Null for a run without a hold. Intervals do not change it: the step's progress counts those.
   */
  static @Nullable String revision(RunHistory history) {
    Events events = history.events();
    return events.last(RunEvent.HoldApplied.class).isPresent()
        ? String.valueOf(events.list().size())
        : null;
  }

  private void sendHold(Context request) {
    long runId = RunRoutes.named(request, daemon).id();
    RunHistory history = historyOf(runId);
    if (revision(history) == null) {
      throw new NotFoundResponse("run " + runId + " has no hold");
    }
    Followed followed = follow(runId);
    daemon
        .journal()
        .forEachInterval(
            runId,
            followed.lastId,
            row -> {
              HoldSeries.addTo(followed.byTrial, HoldInterval.of(row));
              followed.lastId = row.id();
            });
    List<HoldSection> sections = HoldSection.of(history.trials(), followed.byTrial);
    DrawnSection drawn =
        new DrawnSection(
            revision(history) + "-" + followed.lastId,
            sections.isEmpty()
                ? List.of("The first interval is not over yet.")
                : sections.stream().flatMap(section -> section.sentences().stream()).toList(),
            sections.stream().flatMap(section -> section.figures().stream()).toList());
    followed.drawn = drawn;
    drawn.send(request, "/api/runs/" + runId + "/hold");
  }

  private void sendFigure(Context request) {
    Followed followed = followedByRun.get(PathNumber.of(request, "run"));
    DrawnSection.sendFigure(request, followed == null ? null : followed.drawn, "hold");
  }

  /** The active run's events are in memory, whereas the journal would pass over every interval. */
  private RunHistory historyOf(long runId) {
    return Optional.ofNullable(daemon.runs().snapshot().active())
        .filter(active -> Objects.equals(active.runId(), runId))
        .map(RunQueue.Active::history)
        .orElseGet(() -> RunRecord.read(daemon.journal(), runId).history());
  }

  private Followed follow(long runId) {
    synchronized (followedByRun) {
      Followed followed = Objects.requireNonNullElseGet(followedByRun.remove(runId), Followed::new);
      followedByRun.put(runId, followed);
      if (followedByRun.size() > MAX_KEPT) {
        followedByRun.remove(followedByRun.keySet().iterator().next());
      }
      return followed;
    }
  }
}
