package org.safecharge.plan.budget;

import java.util.ArrayList;
import java.util.List;
import org.safecharge.model.Area;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;

/**
 * Settings for trying ever finer grids of sites in an area: the centres of a G × G grid, for G = 1,
 * 2, ...
 *
 * @param model of a charger at the highest level
 * @param tolerance it ends when a grid's quality is this near the best before it; a negative one
 *     never ends it early
 * @param finest the last G
 */
public record GridRefinement(Area area, ChargerModel model, double tolerance, int finest) {
  public static final int FINEST = 100;

  public GridRefinement {
    if (finest < 1 || finest > FINEST) {
      throw new IllegalArgumentException(
          "finest must be from 1 to " + FINEST + ", but is " + finest);
    }
  }

  /**
   * The result of a refinement.
   *
   * @param allocation on the best grid, with only the sites that got power
   * @param size the G of that grid
   * @param objectives for G = 1, 2, ...
   */
  public record Outcome(Allocation allocation, int size, List<Double> objectives) {}

  List<Site> sites(int size, int level) {
    List<Site> sites = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        Point centre =
            new Point(
                area.minX() + area.widthM() * (column + 0.5) / size,
                area.minY() + area.heightM() * (row + 0.5) / size);
        sites.add(new Site(new Charger("c" + (sites.size() + 1), centre, 0, model), level));
      }
    }
    return sites;
  }
}
