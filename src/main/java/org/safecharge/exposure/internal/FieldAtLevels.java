package org.safecharge.exposure.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A field at given levels, and the searches over it. Every answer is deterministic. */
public final class FieldAtLevels {
  private static final double PEAK_TOLERANCE = 1e-6;
  private static final double ROUNDING = 1e-12;
  private static final int BASE_SPLITS = 100_000;
  private static final int SPLITS_PER_CHARGER = 200;
  private static final int SPLITS_PER_TILE = 20_000;

  /** Regions do not depend on the number of cores, so every machine gives the same answer. */
  private static final int TILES_PER_REGION = 512;

  private final Field field;
  private final double[] levels;
  private final int[] active;

  FieldAtLevels(Field field, double[] levels) {
    this.field = field;
    this.levels = levels;
    this.active = IntStream.range(0, levels.length).filter(i -> levels[i] > 0).toArray();
  }

  /** A spot that is really reached, and an EMR that is nowhere exceeded. */
  public record Bracket(Spot best, double ceiling) {
    private Bracket join(Bracket other) {
      return new Bracket(
          other.best.emr() > best.emr() ? other.best : best, Math.max(ceiling, other.ceiling));
    }
  }

  /** One tile's highest spot and ceiling, with the chargers that are on and may reach the tile. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Excess(Spot best, double ceiling, int[] chargers) {}

  /** The peak over the plane, narrowed further if that is needed to hold it against the limit. */
  public Bracket peak(double limitEmr) {
    if (active.length == 0) {
      return new Bracket(new Spot(0, 0, 0), 0);
    }
    Spot start = apexes().stream().max(Comparator.comparingDouble(Spot::emr)).orElseThrow();
    List<Tile> tiles = tiles(start.emr(), 2, tile -> true);
    int regions = 1 + tiles.size() / TILES_PER_REGION;
    Bracket combined =
        IntStream.range(0, regions)
            .parallel()
            .mapToObj(region -> searchRegion(share(tiles, region, regions), start, limitEmr))
            .reduce(Bracket::join)
            .orElseThrow();
    // The ceiling already holds for Bench.emr as computed. The extra covers other ways to round
    // the same sum, but is no reason to refuse a charger that sits exactly on the limit.
    double padded = combined.ceiling() * (1 + ROUNDING);
    return new Bracket(
        combined.best(), combined.ceiling() <= limitEmr ? Math.min(padded, limitEmr) : padded);
  }

  /**
   * Searches, tile by tile, all that the given chargers reach, and gives the tiles that cannot be
   * proven to stay at or under the threshold.
   *
   * @param tolerance how near, as a fraction, a spot over the threshold is to its tile's peak
   * @param tileReaches the longest side of a tile, in chargers' ranges
   */
  public List<Excess> above(double threshold, double tolerance, double tileReaches, BitSet around) {
    List<Tile> tiles = tiles(threshold, tileReaches, tile -> tile.meetsAny(around));
    return (tiles.size() > 64 ? tiles.parallelStream() : tiles.stream())
        .map(tile -> searchTile(tile, threshold, tolerance))
        .filter(excess -> excess.ceiling() > threshold)
        .toList();
  }

  /** The spots where the chargers that are on stand. */
  public List<Spot> apexes() {
    return Arrays.stream(active).mapToObj(i -> spotAt(source(i).x, source(i).y)).toList();
  }

  public Spot spotAt(double x, double y) {
    int[] near = field.near(x, y);
    return spotAt(x, y, near, near.length);
  }

  Spot spotAt(double x, double y, int[] chargers, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      Source source = source(chargers[i]);
      sum += levels[chargers[i]] * source.powerMw(x - source.x, y - source.y);
    }
    return new Spot(x, y, field.emrPerPower * sum);
  }

  Source source(int charger) {
    return field.sources[charger];
  }

  double level(int charger) {
    return levels[charger];
  }

  double emrPerPower() {
    return field.emrPerPower;
  }

  private static List<Tile> share(List<Tile> tiles, long region, int regions) {
    return tiles.subList(
        (int) (region * tiles.size() / regions), (int) ((region + 1) * tiles.size() / regions));
  }

  private Bracket searchRegion(List<Tile> tiles, Spot known, double limitEmr) {
    BitSet reaching = new BitSet();
    tiles.forEach(tile -> Arrays.stream(tile.chargers()).forEach(reaching::set));
    int splits = BASE_SPLITS + SPLITS_PER_CHARGER * reaching.cardinality();
    CellSearch search = new CellSearch(this, tiles, known);
    search.narrow(PEAK_TOLERANCE, splits);
    search.decide(limitEmr, 2 * splits);
    return new Bracket(search.best(), search.ceiling());
  }

  private Excess searchTile(Tile tile, double threshold, double tolerance) {
    CellSearch search =
        new CellSearch(this, List.of(tile), new Spot(tile.minX(), tile.minY(), threshold));
    search.decide(threshold, SPLITS_PER_TILE);
    search.narrow(tolerance, SPLITS_PER_TILE);
    return new Excess(
        spotAt(search.best().x(), search.best().y()), search.ceiling(), tile.chargers());
  }

  /** Tiles that cover every wanted point whose EMR may be over the floor. */
  private List<Tile> tiles(double floorEmr, double reaches, Predicate<Tile> isWanted) {
    double strength = 0;
    boolean fades = true;
    for (int charger : active) {
      strength += field.emrPerPower * levels[charger] * source(charger).alpha;
      fades &= source(charger).model.echo() == 0;
    }
    // This far from every charger, all of them together give under half the floor.
    double horizonM = fades && floorEmr > 0 ? Math.sqrt(2 * strength / floorEmr) : Double.MAX_VALUE;
    DoubleSummaryStatistics x = new DoubleSummaryStatistics();
    DoubleSummaryStatistics y = new DoubleSummaryStatistics();
    for (int charger : active) {
      Source source = source(charger);
      double reachM = Math.min(source.reachM, horizonM) * (1 + ROUNDING);
      x.accept(Math.nextDown(source.x - reachM));
      x.accept(Math.nextUp(source.x + reachM));
      y.accept(Math.nextDown(source.y - reachM));
      y.accept(Math.nextUp(source.y + reachM));
    }
    List<Tile> tiles = new ArrayList<>();
    new Tile(x.getMin(), x.getMax(), y.getMin(), y.getMax(), active)
        .divide(
            field.sources,
            reaches,
            tile -> isWanted.test(tile) && mayExceed(tile, floorEmr),
            tiles);
    return tiles;
  }

  private boolean mayExceed(Tile tile, double floorEmr) {
    double sum = 0;
    for (int charger : tile.chargers()) {
      sum += levels[charger] * source(charger).lobeMw(0, tile.distanceM(source(charger)));
      if (!(field.emrPerPower * sum <= floorEmr)) {
        return true;
      }
    }
    return false;
  }
}
