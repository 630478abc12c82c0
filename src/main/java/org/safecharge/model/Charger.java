package org.safecharge.model;

import org.jspecify.annotations.Nullable;

/**
 * A transmitter, where it stands and which way it faces.
 *
 * @param survey its field as measured, in mW; certificates use it in place of the model
 */
public record Charger(
    String id,
    Point position,
    double headingDeg,
    ChargerModel model,
    @Nullable FieldSurvey survey) {
  public Charger {
    Require.finite("heading", headingDeg);
  }

  public Charger(String id, Point position, double headingDeg, ChargerModel model) {
    this(id, position, headingDeg, model, null);
  }

  /** The model's definition of received power at full level, which all faster code must match. */
  public double powerMw(Point point) {
    return model.powerMw(position.distanceTo(point), offAxisDeg(point));
  }

  /** The maximum of {@link #powerMw} within a circle. */
  public double highestPowerMw(Point centre, double radiusM) {
    double distanceM = position.distanceTo(centre);
    double spreadDeg = radiusM < distanceM ? Math.toDegrees(Math.asin(radiusM / distanceM)) : 180;
    return model.powerMw(
        Math.max(0, distanceM - radiusM), Math.max(0, Math.abs(offAxisDeg(centre)) - spreadDeg));
  }

  /** The angle from the heading to the point, from -180 to 180; 0 at the charger's own position. */
  public double offAxisDeg(Point point) {
    double dx = point.x() - position.x();
    double dy = point.y() - position.y();
    if (dx == 0 && dy == 0) {
      return 0;
    }
    return Math.IEEEremainder(
        Math.toDegrees(Math.atan2(dy, dx)) - Math.IEEEremainder(headingDeg, 360), 360);
  }

  public Point pointAt(double distanceM, double offAxisDeg) {
    return position.moved(distanceM, headingDeg + offAxisDeg);
  }

  public Charger withModel(ChargerModel newModel) {
    return new Charger(id, position, headingDeg, newModel, survey);
  }

  public Charger withSurvey(@Nullable FieldSurvey newSurvey) {
    return new Charger(id, position, headingDeg, model, newSurvey);
  }

  /** The same charger with every power multiplied, in its model and in its survey. */
  public Charger times(double factor) {
    return new Charger(
        id,
        position,
        headingDeg,
        model.times(factor),
        survey == null ? null : survey.times(factor));
  }
}
