package org.safecharge.plan.internal;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.exposure.internal.FieldAtLevels.Excess;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.Bench;
import org.safecharge.plan.Progress;

/**
 * One thread's search for better on/off states. It anneals one part of the field after another
 * against the places known to matter, and offers the incumbent only what it has then proven safe
 * over the whole plane. A proof that fails gives it more places.
 */
final class LocalSearch {
  /** Temperatures, as shares of the mean utility of the chargers being annealed. */
  private static final double HOT = 0.18;

  private static final double COLD = 0.05;
  private static final int TEMPERATURES = 6;

  /**
   * Small windows annealed briefly gain soonest, and large ones annealed slowly gain most. Both
   * sizes grow from the least to the most over this many laps.
   */
  private static final double WARM_UP_LAPS = 40;

  private static final int MIN_WINDOW = 24;
  private static final int MAX_WINDOW = 110;

  /** Moves for each charger of a window, at each temperature. */
  private static final int MIN_SWEEPS = 4;

  private static final int MAX_SWEEPS = 40;

  /** After this many failed proofs of one state, chargers only go off, so that the proofs end. */
  private static final int MAX_REFILLS = 8;

  /** A smaller gain than this share may be rounding. */
  private static final double MIN_GAIN = 1e-9;

  private final EmrField field;
  private final double perPower;
  private final double[] usable;
  private final Incumbent incumbent;
  private final Progress progress;
  private final ViolationFinder violationFinder;
  private final SplittableRandom random;
  private final Packing packing;
  private final SwapMoves moves;
  private final LikelyPeaks.Watch watch;
  private double laps;

  /** Chargers with no utility stay off. */
  LocalSearch(
      Bench bench,
      EmrField field,
      double[] utilities,
      LikelyPeaks peaks,
      Incumbent incumbent,
      Progress progress,
      long seed) {
    this.field = field;
    this.incumbent = incumbent;
    this.progress = progress;
    perPower = bench.emrPerPower() / bench.limit().allowedEmr();
    usable = Arrays.stream(utilities).map(Math::signum).toArray();
    violationFinder = new ViolationFinder(field, bench.limit().allowedEmr());
    random = new SplittableRandom(seed);
    packing = new Packing(utilities);
    moves = new SwapMoves(packing, random);
    watch = peaks.new Watch(packing);
  }

  /** Makes a safe state of levels that need not be safe, and offers it. It runs even if stopped. */
  void repair(double[] levels) {
    boolean[] wanted = new boolean[levels.length];
    for (int charger = 0; charger < levels.length; charger++) {
      wanted[charger] = levels[charger] > 0;
    }
    packing.moveTo(wanted);
    refill();
    prove();
  }

  /** Anneals one part of the incumbent, and offers whatever that gains. */
  void improve() {
    packing.moveTo(incumbent.state());
    double effort = Math.min(1, laps / WARM_UP_LAPS);
    int[] contested = packing.contested();
    int[] window =
        laps == 0 ? contested : window(contested, MIN_WINDOW + effort * (MAX_WINDOW - MIN_WINDOW));
    laps += (window.length + 1.0) / (contested.length + 1);
    boolean[] annealed = anneal(window, (int) (MIN_SWEEPS + effort * (MAX_SWEEPS - MIN_SWEEPS)));
    packing.moveTo(betterPartsOf(annealed, incumbent.state()));
    refill();
    prove();
  }

  /** How many times over the field has been annealed. */
  double laps() {
    return laps;
  }

  /** The chargers around a random one, about this many. */
  private int[] window(int[] contested, double meanSize) {
    if (contested.length <= meanSize) {
      return contested;
    }
    boolean[] open = new boolean[packing.size()];
    Arrays.fill(open, true);
    return connected(
        contested[random.nextInt(contested.length)],
        open,
        (int) (meanSize * random.nextDouble(0.5, 1.5)));
  }

  /** Gives the best state met after the start, which may be worse than the start. */
  private boolean[] anneal(int[] window, int sweeps) {
    double meanUtility = Arrays.stream(window).mapToDouble(packing::utility).average().orElse(0);
    boolean[] best = packing.state();
    double bestUtility = 0;
    for (int step = 0; step < TEMPERATURES && !progress.shouldStop(); step++) {
      double temperature = meanUtility * HOT * Math.pow(COLD / HOT, step / (TEMPERATURES - 1.0));
      boolean[] record = null;
      double recordUtility = bestUtility;
      for (int sweep = 0; sweep < sweeps && !progress.shouldStop(); sweep++) {
        sweep(window, temperature);
        if (packing.utility() > recordUtility) {
          record = packing.state();
          recordUtility = packing.utility();
        }
      }
      if (record != null) {
        packing.moveTo(record);
      }
      refill();
      if (packing.utility() > bestUtility) {
        best = packing.state();
        bestUtility = packing.utility();
      }
    }
    return best;
  }

  private void sweep(int[] window, double temperature) {
    for (int move = 0; move < window.length; move++) {
      moves.attempt(window[random.nextInt(window.length)], temperature);
    }
  }

  /**
   * Where two states differ, the differences fall into parts that share no row. Takes each part
   * from the state that is better there, which also joins the gains of several threads.
   */
  private boolean[] betterPartsOf(boolean[] mine, boolean[] other) {
    boolean[] differs = new boolean[mine.length];
    for (int charger = 0; charger < mine.length; charger++) {
      differs[charger] = mine[charger] != other[charger];
    }
    boolean[] joined = other.clone();
    for (int first = 0; first < mine.length; first++) {
      if (differs[first]) {
        int[] part = connected(first, differs, mine.length);
        double gain = 0;
        for (int charger : part) {
          gain += mine[charger] ? packing.utility(charger) : -packing.utility(charger);
        }
        for (int charger : part) {
          joined[charger] = gain > 0 ? mine[charger] : other[charger];
        }
      }
    }
    return joined;
  }

  /** Open chargers that shared rows link to the first, nearest first. It closes those it gives. */
  private int[] connected(int first, boolean[] open, int maxCount) {
    int[] found = new int[maxCount];
    found[0] = first;
    open[first] = false;
    int count = 1;
    for (int next = 0; next < count; next++) {
      for (int neighbour : packing.neighbours(found[next])) {
        if (open[neighbour] && count < maxCount) {
          open[neighbour] = false;
          found[count++] = neighbour;
        }
      }
    }
    return Arrays.copyOf(found, count);
  }

  private void refill() {
    do {
      packing.fill();
    } while (watch.enforce());
  }

  /** Changes the packing until it is proven safe and offered, or no longer beats the incumbent. */
  private void prove() {
    for (int round = 0; packing.utility() > incumbent.utility() * (1 + MIN_GAIN); round++) {
      boolean[] state = packing.state();
      double[] levels = levelsOf(state);
      List<Excess> excesses = violationFinder.inspect(levels);
      if (excesses.isEmpty()) {
        incumbent.offer(state, packing.utility());
        return;
      }
      for (Excess excess : excesses) {
        Spot spot = excess.best();
        LoadRow row =
            LoadRow.of(field.tangentAt(spot.x(), spot.y(), levels, perPower).weighted(usable));
        // A tile can be too close to the limit to prove, with no place in it that is over.
        packing.add(row.load(state) > LoadRow.CAPACITY ? row : LoadRow.notAllOf(excess.chargers()));
      }
      if (round < MAX_REFILLS && (round == 0 || !progress.shouldStop())) {
        refill();
      }
    }
  }

  static double[] levelsOf(boolean[] state) {
    double[] levels = new double[state.length];
    for (int charger = 0; charger < state.length; charger++) {
      levels[charger] = state[charger] ? 1 : 0;
    }
    return levels;
  }
}
