package org.safecharge.safety;

import java.util.List;
import org.safecharge.model.Levels;

/**
 * What people are told about the interlock. It only reads, and takes no lock that a change holds.
 */
final class StatusReport {
  private final CommandedState state;
  private final Outputs outputs;
  private final MeterWatch meters;
  private final TripState tripState;
  private final DeviceReport devices;

  StatusReport(CommandedState state, Outputs outputs, MeterWatch meters, TripState tripState) {
    this.state = state;
    this.outputs = outputs;
    this.meters = meters;
    this.tripState = tripState;
    this.devices = new DeviceReport(outputs);
  }

  InterlockStatus status() {
    Trip trip = tripState.current();
    if (trip != null) {
      return new InterlockStatus(
          InterlockStatus.State.TRIPPED,
          outputs.unconfirmed(),
          state.limitEmr(),
          null,
          trip,
          devices.health(),
          tripState.alarms());
    }
    Levels levels = state.levels();
    return new InterlockStatus(
        levels.anyOn() ? InterlockStatus.State.ENERGISED : InterlockStatus.State.IDLE,
        levels,
        state.limitEmr(),
        state.inForce(),
        null,
        devices.health(),
        levels.anyOn() ? meters.alarms() : List.of());
  }
}
