package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Progress;
import org.safecharge.plan.placement.PlacementOptions;

/**
 * The default placement: simulated annealing over positions and headings in the continuous plane. A
 * move shifts a charger slightly, or brings one to a new place and evicts those in its way. Every
 * layout on the way is safe, so the search can stop at any time.
 */
public final class Annealer {
  private static final double WORK_PER_CHARGER = 24e6;
  private static final double MAX_WORK = 480e6;
  private static final int WORK_PER_MOVE = 25;
  private static final int MOVES_PER_TEMPERATURE = 256;
  private static final double COARSE_RESOLUTION = 5e-3;

  /** Temperatures are fractions of one charger's mean utility. */
  private record Stage(
      double workShare,
      double startTemperature,
      double endTemperature,
      double resolution,
      double minStep) {}

  private static final Stage EXPLORE = new Stage(0.2, 0.12, 0.01, COARSE_RESOLUTION, 0.01);
  private static final Stage SETTLE = new Stage(0.25, 0.03, 0.002, COARSE_RESOLUTION / 3, 0.003);
  private static final Stage POLISH =
      new Stage(0.15, 0.002, 1e-6, SafetyCheck.FINE_RESOLUTION, 2e-4);
  private static final int EXPLORATIONS = 3;

  private final PlacementContext ground;
  private final Progress progress;
  private final SplittableRandom random;
  private final SafetyCheck clearance;
  private final PoseSampler proposals;
  private final double workBudget;
  private List<Pose> layout = new ArrayList<>();
  private List<Pose> best = List.of();
  private double bestUtility;
  private long moves;

  private Annealer(PlacementContext ground, PlacementOptions options) {
    this.ground = ground;
    progress = options.progress();
    random = new SplittableRandom(options.seed());
    clearance = new SafetyCheck(ground);
    workBudget = options.effort() * Math.min(MAX_WORK, WORK_PER_CHARGER * ground.problem.count());
    proposals = new PoseSampler(ground, random, (long) (workBudget / 10), progress);
  }

  public static List<Pose> place(PlacementContext ground, PlacementOptions options) {
    return new Annealer(ground, options).search(options);
  }

  private List<Pose> search(PlacementOptions options) {
    fillGreedily();
    List<Pose> start = best;
    // With PESA's layout among the candidates, the answer cannot be worse than PESA's.
    updateBest(Pesa.placeIfSmall(new PlacementContext(ground.problem), options));
    if (start.isEmpty()) {
      return best;
    }
    for (int run = 0; run < EXPLORATIONS; run++) {
      anneal(start, EXPLORE);
    }
    anneal(best, SETTLE);
    anneal(best, POLISH);
    return best;
  }

  private void fillGreedily() {
    for (Pose pose : proposals.bestFirst()) {
      while (layout.size() < ground.problem.count()
          && clearance.blockers(layout, pose, COARSE_RESOLUTION).isEmpty()) {
        layout.add(pose);
      }
      if (!layout.isEmpty() && progress.shouldStop()) {
        break;
      }
    }
    updateBest(layout);
  }

  private void anneal(List<Pose> start, Stage stage) {
    layout = new ArrayList<>(start);
    double meanUtility = bestUtility / best.size();
    long startWork = work();
    for (double done = 0;
        done < 1 && !progress.shouldStop();
        done = (double) (work() - startWork) / (workBudget * stage.workShare)) {
      double temperature =
          meanUtility
              * stage.startTemperature
              * StrictMath.pow(stage.endTemperature / stage.startTemperature, done);
      for (int i = 0; i < MOVES_PER_TEMPERATURE; i++) {
        move(stage, -temperature * StrictMath.log(1 - random.nextDouble()));
      }
      progress.report(best.size() + " chargers, utility " + Numbers.brief(bestUtility));
    }
  }

  /** Tries one move, and keeps it if it loses no more than {@code acceptableLoss}. */
  private void move(Stage stage, double acceptableLoss) {
    moves++;
    Pose mover = random.nextBoolean() ? layout.get(random.nextInt(layout.size())) : null;
    Pose pose = mover == null ? proposals.jump() : proposals.perturb(mover, stage.minStep);
    if (pose == null || pose.utility() <= 0) {
      return;
    }
    double credit = pose.utility() + acceptableLoss - (mover == null ? 0 : mover.utility());
    if (credit < 0
        || (mover == null
            && layout.size() == ground.problem.count()
            && credit < weakest(layout).utility())) {
      return;
    }
    List<Pose> others = new ArrayList<>(layout);
    if (mover != null) {
      others.remove(mover);
    }
    if (makeRoom(others, pose, credit, stage)) {
      others.add(pose);
      layout = others;
      updateBest(layout);
    }
  }

  /** Evicts from {@code others} until the pose fits; false once that costs more than the credit. */
  private boolean makeRoom(List<Pose> others, Pose pose, double credit, Stage stage) {
    double left = credit;
    while (left >= 0) {
      List<Pose> blockers = clearance.blockers(others, pose, stage.resolution);
      if (blockers.isEmpty() && others.size() < ground.problem.count()) {
        return true;
      }
      Pose evicted =
          blockers.isEmpty() ? weakest(others) : blockers.get(random.nextInt(blockers.size()));
      others.remove(evicted);
      left -= evicted.utility();
      if (blockers.isEmpty()) {
        return left >= 0;
      }
    }
    return false;
  }

  private static Pose weakest(List<Pose> poses) {
    Pose weakest = poses.get(0);
    for (Pose pose : poses) {
      weakest = pose.utility() < weakest.utility() ? pose : weakest;
    }
    return weakest;
  }

  private void updateBest(List<Pose> poses) {
    double utility = Pose.utilityOf(poses);
    if (utility > bestUtility) {
      best = List.copyOf(poses);
      bestUtility = utility;
    }
  }

  private long work() {
    return clearance.work() + ground.index.visits() + WORK_PER_MOVE * moves;
  }
}
