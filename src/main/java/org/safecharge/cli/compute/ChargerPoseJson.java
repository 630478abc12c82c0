package org.safecharge.cli.compute;

import org.safecharge.model.Charger;

/** Where a charger stands and faces, as JSON shows it. */
record ChargerPoseJson(String id, double x, double y, double heading) {
  static ChargerPoseJson of(Charger charger) {
    return new ChargerPoseJson(
        charger.id(), charger.position().x(), charger.position().y(), charger.headingDeg());
  }
}
