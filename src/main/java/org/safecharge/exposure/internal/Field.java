package org.safecharge.exposure.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;

/** The chargers of a bench, indexed by place. Immutable, and so safe to share between threads. */
public final class Field implements EmrField {
  private static final double TILE_TOLERANCE = 1e-4;
  private static final double TILE_REACHES = 1;
  private static final int[] NONE = {};
  private static final SparseRow OUT_OF_REACH = new SparseRow(NONE, new double[0]);

  final Source[] sources;
  final double emrPerPower;
  private final double minX;
  private final double minY;
  private final double stepM;
  private final int columns;
  private final int rows;
  private final int[][] chargersBySquare;

  public Field(List<Charger> chargers, double emrPerPower) {
    this.sources = chargers.stream().map(Source::new).toArray(Source[]::new);
    this.emrPerPower = emrPerPower;
    DoubleSummaryStatistics x = Arrays.stream(sources).mapToDouble(s -> s.x).summaryStatistics();
    DoubleSummaryStatistics y = Arrays.stream(sources).mapToDouble(s -> s.y).summaryStatistics();
    double reachM = Arrays.stream(sources).mapToDouble(s -> s.reachM).average().orElse(1);
    minX = x.getMin();
    minY = y.getMin();
    double widthM = Math.max(0, x.getMax() - minX);
    double heightM = Math.max(0, y.getMax() - minY);
    stepM = Math.max(reachM, Math.max(widthM, heightM) / (2 * Math.sqrt(sources.length + 1)));
    columns = (int) (widthM / stepM) + 1;
    rows = (int) (heightM / stepM) + 1;
    chargersBySquare = index();
  }

  public static Field of(Bench bench) {
    return new Field(bench.chargers(), bench.emrPerPower());
  }

  @Override
  public int size() {
    return sources.length;
  }

  /** The field at these levels, which are not copied. */
  public FieldAtLevels at(double[] levels) {
    return new FieldAtLevels(this, levels);
  }

  @Override
  public FieldAtLevels.Bracket peak(double[] levels, double limitEmr) {
    return at(levels).peak(limitEmr);
  }

  @Override
  public List<FieldAtLevels.Excess> above(double[] levels, double thresholdEmr, BitSet around) {
    return at(levels).above(thresholdEmr, TILE_TOLERANCE, TILE_REACHES, around);
  }

  @Override
  public SparseRow tangentAt(double x, double y, double[] levels, double factor) {
    return powersAt(x, y, factor);
  }

  /** The power that each charger at full level gives a point, times a factor. */
  public SparseRow powersAt(double x, double y, double factor) {
    int[] near = near(x, y);
    int[] chargers = new int[near.length];
    double[] values = new double[near.length];
    int count = 0;
    for (int charger : near) {
      Source source = sources[charger];
      double powerMw = source.powerMw(x - source.x, y - source.y);
      if (powerMw > 0) {
        chargers[count] = charger;
        values[count++] = factor * powerMw;
      }
    }
    return count == 0
        ? OUT_OF_REACH
        : new SparseRow(Arrays.copyOf(chargers, count), Arrays.copyOf(values, count));
  }

  /** The chargers that may reach a point, in the bench's order. */
  int[] near(double x, double y) {
    return chargersBySquare[row(y) * columns + column(x)];
  }

  private int[][] index() {
    int[][] squares = new int[columns * rows][];
    Arrays.fill(squares, NONE);
    int[] sizes = new int[squares.length];
    for (int charger = 0; charger < sources.length; charger++) {
      Source source = sources[charger];
      double reachM = source.reachM * (1 + 1e-12);
      for (int row = row(source.y - reachM); row <= row(source.y + reachM); row++) {
        int last = row * columns + column(source.x + reachM);
        for (int square = row * columns + column(source.x - reachM); square <= last; square++) {
          if (sizes[square] == squares[square].length) {
            squares[square] = Arrays.copyOf(squares[square], 2 * sizes[square] + 2);
          }
          squares[square][sizes[square]++] = charger;
        }
      }
    }
    Arrays.setAll(squares, square -> Arrays.copyOf(squares[square], sizes[square]));
    return squares;
  }

  private int column(double x) {
    return Math.max(0, Math.min(columns - 1, (int) ((x - minX) / stepM)));
  }

  private int row(double y) {
    return Math.max(0, Math.min(rows - 1, (int) ((y - minY) / stepM)));
  }
}
