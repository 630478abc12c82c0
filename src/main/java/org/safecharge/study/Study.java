package org.safecharge.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.StoppedException;
import org.safecharge.report.chart.Drawing;

/** The chosen sweeps of one paper, ready to run. */
public final class Study {
  private static final int MAX_LAYOUTS = 1000;

  private record Task(Sweep sweep, int layout, double x) {}

  /** No samples and no refusal means that time ran out. */
  private record Outcome(
      boolean done, List<DataPoint> samples, @Nullable Drawing map, @Nullable String refusal) {
    static final Outcome OUT_OF_TIME = new Outcome(false, List.of(), null, null);
  }

  private final Paper paper;
  private final List<Sweep> sweeps;
  private final long seed;
  private final @Nullable Integer layouts;

  Study(Paper paper, List<String> figures, long seed, @Nullable Integer layouts) {
    if (layouts != null && (layouts < 1 || layouts > MAX_LAYOUTS)) {
      throw new BadInputException(
          "--layouts must be from 1 to " + MAX_LAYOUTS + ", but is " + layouts);
    }
    this.paper = paper;
    this.sweeps = paper.sweepsOf(figures);
    this.seed = seed;
    this.layouts = layouts;
  }

  /**
   * With no figures it takes them all, and with no number of layouts each has its own.
   *
   * @throws BadInputException for an unknown paper or figure
   */
  public static Study of(String paper, List<String> figures, long seed, @Nullable Integer layouts) {
    return new Study(Paper.named(paper), figures, seed, layouts);
  }

  public String paperName() {
    return paper.name();
  }

  /** The numbers do not depend on the threads. A run that was told to stop is dropped whole. */
  public Reproduction run(int threads, Progress progress) {
    List<Task> tasks = tasks();
    AtomicInteger ended = new AtomicInteger();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<Outcome>> pending = new ArrayList<>();
      for (Task task : tasks) {
        Runnable report =
            () ->
                progress.report(
                    ended.get()
                        + " of "
                        + tasks.size()
                        + " runs, now Fig. "
                        + task.sweep.figure()
                        + " on layout "
                        + task.layout);
        pending.add(
            CompletableFuture.supplyAsync(
                () -> {
                  Outcome outcome =
                      attempt(task, new StopTrackingProgress(progress, status -> report.run()));
                  ended.incrementAndGet();
                  return outcome;
                },
                pool));
      }
      List<Outcome> outcomes = pending.stream().map(CompletableFuture::join).toList();
      return new Reproduction(
          paper, seed, sweeps.stream().map(sweep -> plot(sweep, tasks, outcomes)).toList());
    } finally {
      pool.shutdownNow();
    }
  }

  /** Layout by layout, so that a time limit leaves every figure with some. */
  private List<Task> tasks() {
    List<Task> tasks = new ArrayList<>();
    for (Sweep sweep : sweeps) {
      for (int layout = 1; layout <= layoutsOf(sweep); layout++) {
        for (double x : sweep.settings()) {
          tasks.add(new Task(sweep, layout, x));
        }
      }
    }
    tasks.sort(Comparator.comparingInt(Task::layout));
    return tasks;
  }

  private int layoutsOf(Sweep sweep) {
    return layouts == null ? sweep.layouts() : layouts;
  }

  private Outcome attempt(Task task, StopTrackingProgress progress) {
    if (progress.shouldStop()) {
      return Outcome.OUT_OF_TIME;
    }
    progress.report("began");
    SweepRun probe = new SweepRun(task.x, seed, task.layout, progress);
    try {
      task.sweep.recipe().accept(probe);
      return progress.interrupted()
          ? Outcome.OUT_OF_TIME
          : new Outcome(true, probe.samples(), probe.map(), null);
    } catch (StoppedException e) {
      return Outcome.OUT_OF_TIME;
    } catch (BadInputException e) {
      return new Outcome(
          false,
          List.of(),
          null,
          "Fig. "
              + task.sweep.figure()
              + " at "
              + Numbers.brief(task.x)
              + " was refused on some layouts: "
              + e.getMessage()
              + ".");
    }
  }

  private Plot plot(Sweep sweep, List<Task> tasks, List<Outcome> outcomes) {
    List<Outcome> own =
        IntStream.range(0, tasks.size())
            .filter(i -> tasks.get(i).sweep.figure().equals(sweep.figure()))
            .mapToObj(outcomes::get)
            .toList();
    return new Plot(
        sweep,
        layoutsOf(sweep),
        own.size(),
        (int) own.stream().filter(Outcome::done).count(),
        own.stream().flatMap(outcome -> outcome.samples.stream()).toList(),
        own.stream().map(Outcome::map).filter(Objects::nonNull).findFirst().orElse(null),
        own.stream().map(Outcome::refusal).filter(Objects::nonNull).distinct().toList());
  }
}
