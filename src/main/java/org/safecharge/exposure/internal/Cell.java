package org.safecharge.exposure.internal;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.internal.Polygon.Line;
import org.safecharge.exposure.internal.Polygon.Xy;
import org.safecharge.model.ChargerModel;

/**
 * A convex piece of the plane with a proven ceiling on its EMR.
 *
 * <p>Power is convex in the square of the distance, so over a cell it lies under its chord. The
 * chords add up to a round dome, whose top within the cell is the ceiling. Cells are split along
 * the very edge or rim tangent that makes the ceiling too high, so gaps and overlaps of any
 * thinness are resolved in a few steps.
 */
final class Cell {
  /** Splitting moves an outline by under 4 ulps, so this many splits stay within the slack. */
  private static final int MAX_DEPTH = 200;

  private static final int SLACK_ULPS = 1024;
  private static final double SUM_ROUNDING = 1e-12;
  private static final double STEP_INSIDE = 1.0 / 256;

  /**
   * Coordinates centred on one tile, so that a bench far from the origin loses no precision.
   *
   * @param slackM more than all the rounding in any length worked out in this frame
   */
  private record Frame(FieldAtLevels state, double x, double y, double slackM) {}

  private final Frame frame;
  private final Polygon outline;
  private final int depth;
  private final int[] chargers;
  private final int[] lobes;
  private int count;
  private double ceiling;
  private Xy top;

  static Cell of(FieldAtLevels state, Tile tile) {
    double x = tile.minX() / 2 + tile.maxX() / 2;
    double y = tile.minY() / 2 + tile.maxY() / 2;
    double scaleM = Math.max(tile.maxX() - tile.minX(), tile.maxY() - tile.minY());
    for (int charger : tile.chargers()) {
      Source source = state.source(charger);
      scaleM = Math.max(scaleM, Math.max(Math.abs(source.x - x), Math.abs(source.y - y)));
    }
    return new Cell(
        new Frame(state, x, y, SLACK_ULPS * Math.ulp(scaleM)),
        Polygon.box(tile.minX() - x, tile.maxX() - x, tile.minY() - y, tile.maxY() - y),
        0,
        tile.chargers().clone(),
        new int[tile.chargers().length]);
  }

  private Cell(Frame frame, Polygon outline, int depth, int[] chargers, int[] lobes) {
    this.frame = frame;
    this.outline = outline;
    this.depth = depth;
    this.chargers = chargers;
    this.lobes = lobes;
    this.top = outline.middle();
    findCeiling();
  }

  double ceiling() {
    return ceiling;
  }

  boolean canSplit() {
    return depth < MAX_DEPTH;
  }

  /** The better of two real points: one just inside the dome's top, and the middle for slivers. */
  Spot sample() {
    Xy middle = outline.middle();
    Spot centre = spotAt(middle.x(), middle.y());
    Spot nearTop =
        spotAt(
            top.x() + STEP_INSIDE * (middle.x() - top.x()),
            top.y() + STEP_INSIDE * (middle.y() - top.y()));
    return nearTop.emr() >= centre.emr() ? nearTop : centre;
  }

  void split(Consumer<Cell> parts) {
    Line line = bestCut();
    for (int side = -1; side <= 1; side += 2) {
      Polygon part = outline.clip(line, side);
      if (!part.isEmpty()) {
        parts.accept(
            new Cell(
                frame,
                part,
                depth + 1,
                Arrays.copyOf(chargers, count),
                Arrays.copyOf(lobes, count)));
      }
    }
  }

  private Spot spotAt(double x, double y) {
    return frame.state.spotAt(frame.x + x, frame.y + y, chargers, count);
  }

  /** Also drops the chargers that miss this cell, and moves the rest to the lobe that meets it. */
  private void findCeiling() {
    double slackM = frame.slackM;
    double flat = 0;
    Dome dome = new Dome(top);
    for (int i = 0; i < chargers.length; i++) {
      Source source = frame.state.source(chargers[i]);
      double x = source.x - frame.x;
      double y = source.y - frame.y;
      int lobe = lobes[i];
      while (lobe < source.sectors() && missesSector(source, lobe, x, y)) {
        lobe++;
      }
      if (source.share(lobe) == 0 && source.model.echo() == 0) {
        continue;
      }
      Xy near = outline.nearest(x, y);
      double nearM = Math.sqrt((near.x() - x) * (near.x() - x) + (near.y() - y) * (near.y() - y));
      if (nearM > source.reachM + slackM) {
        continue;
      }
      double level = frame.state.level(chargers[i]);
      double maxMw = level * source.lobeMw(lobe, nearM - slackM);
      flat += maxMw;
      dome.add(x, y, nearM, maxMw, chordSlope(source, nearM, x, y, level, source.share(lobe)));
      chargers[count] = chargers[i];
      lobes[count++] = lobe;
    }
    if (dome.steepness > 0) {
      top = outline.nearest(dome.centreX(), dome.centreY());
    }
    double curved = dome.heightAt(top) + dome.rounding(slackM) + flat * SUM_ROUNDING;
    // Written so that an overflow to NaN falls back on the flat bound.
    ceiling = frame.state.emrPerPower() * (curved < flat ? curved : flat);
  }

  /** The fall in power per square metre of squared distance, in a form free of cancellation. */
  private double chordSlope(
      Source source, double nearM, double x, double y, double level, double share) {
    double farM = outline.farthestM(x, y);
    if (nearM < source.keepOutM || farM <= frame.slackM) {
      return 0;
    }
    double nearSpan = nearM + source.betaM;
    double farSpan = farM + source.betaM;
    double spans = nearSpan * farSpan;
    double direct = source.alpha * (nearSpan + farSpan) / (spans * spans * (nearM + farM));
    double withEcho =
        2 * source.model.echo() * Math.sqrt(share * source.alpha) / (spans * (nearM + farM));
    return direct * level * share + withEcho * level;
  }

  private boolean missesSector(Source source, int lobe, double x, double y) {
    boolean left = isPast(source, lobe, 1, x, y);
    return source.isReflex(lobe)
        ? left && isPast(source, lobe, -1, x, y)
        : left || isPast(source, lobe, -1, x, y) || isPast(source, lobe, 0, x, y);
  }

  private boolean isPast(Source source, int lobe, int side, double x, double y) {
    double normalX = source.normalX(lobe, side);
    double normalY = source.normalY(lobe, side);
    return outline.lowest(normalX, normalY) - (normalX * x + normalY * y)
        > ChargerModel.TOUCH_M + frame.slackM;
  }

  /** The boundary that parts the dome's top from the most power counted there, or the bisector. */
  private Line bestCut() {
    Line best = null;
    double bestJump = 0;
    double jumps = 0;
    double counted = 0;
    for (int i = 0; i < count; i++) {
      Source source = frame.state.source(chargers[i]);
      double x = source.x - frame.x;
      double y = source.y - frame.y;
      double dx = top.x() - x;
      double dy = top.y() - y;
      double distanceM = Math.sqrt(dx * dx + dy * dy);
      double level = frame.state.level(chargers[i]);
      double assumed = source.lobeMw(lobes[i], distanceM);
      counted += level * assumed;
      Line cut = edgeBeforeTop(source, lobes[i], x, y);
      if (cut == null && distanceM > source.reachM + 3 * frame.slackM) {
        cut = line(dx / distanceM, dy / distanceM, x, y, source.reachM);
      }
      if (cut != null) {
        double jump = level * (assumed - source.powerMw(dx, dy));
        jumps += jump;
        if (jump > bestJump) {
          bestJump = jump;
          best = cut;
        }
      }
    }
    double curvature = ceiling / frame.state.emrPerPower() - counted;
    return best != null && jumps >= curvature ? best : outline.bisector();
  }

  private @Nullable Line edgeBeforeTop(Source source, int lobe, double x, double y) {
    if (lobe == source.sectors()) {
      return null;
    }
    double clearM = ChargerModel.TOUCH_M + 3 * frame.slackM;
    double left = topPastM(source, lobe, 1, x, y);
    double right = topPastM(source, lobe, -1, x, y);
    int side;
    if (source.isReflex(lobe)) {
      if (Math.min(left, right) <= clearM) {
        return null;
      }
      side = isPast(source, lobe, 1, x, y) ? -1 : 1;
    } else if (Math.max(left, right) > clearM) {
      side = left > right ? 1 : -1;
    } else if (topPastM(source, lobe, 0, x, y) > clearM) {
      side = 0;
    } else {
      return null;
    }
    return line(source.normalX(lobe, side), source.normalY(lobe, side), x, y, ChargerModel.TOUCH_M);
  }

  private double topPastM(Source source, int lobe, int side, double x, double y) {
    return source.normalX(lobe, side) * (top.x() - x) + source.normalY(lobe, side) * (top.y() - y);
  }

  /**
   * Offset by twice the rounding slack, so that the far part clears the charger's boundary by more
   * than the slack.
   */
  private Line line(double normalX, double normalY, double x, double y, double awayM) {
    return new Line(normalX, normalY, normalX * x + normalY * y + awayM + 2 * frame.slackM);
  }

  /** A sum of chords, kept as a quadratic around a point of the cell. */
  private static final class Dome {
    private final Xy origin;
    private double height;
    private double steepness;
    private double pullX;
    private double pullY;
    private double gradient;

    Dome(Xy origin) {
      this.origin = origin;
    }

    void add(double x, double y, double nearM, double maxMw, double slope) {
      double dx = x - origin.x();
      double dy = y - origin.y();
      height += maxMw - slope * (dx * dx + dy * dy - nearM * nearM);
      steepness += slope;
      pullX += slope * dx;
      pullY += slope * dy;
      gradient += 2 * slope * (Math.abs(dx) + Math.abs(dy));
    }

    double centreX() {
      return origin.x() + pullX / steepness;
    }

    double centreY() {
      return origin.y() + pullY / steepness;
    }

    double heightAt(Xy point) {
      double dx = point.x() - origin.x();
      double dy = point.y() - origin.y();
      return height + 2 * (pullX * dx + pullY * dy) - steepness * (dx * dx + dy * dy);
    }

    /** What an error of one slack in any position could add. */
    double rounding(double slackM) {
      return (gradient + steepness * slackM) * slackM;
    }
  }
}
