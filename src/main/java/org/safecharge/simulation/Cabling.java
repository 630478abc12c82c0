package org.safecharge.simulation;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Travel;
import org.safecharge.hardware.emulation.EmulatedWires;
import org.safecharge.hardware.spi.Address;
import org.safecharge.model.Charger;
import org.safecharge.model.Wiring;
import org.safecharge.operator.Prompt;

/** Carries what the emulated devices do to a room's chargers. The master is in series with all. */
final class Cabling {
  private final VirtualRoom room;
  private final Wiring wiring;
  private final Set<Wiring.Channel> closed = new HashSet<>();

  Cabling(VirtualRoom room, Wiring wiring) {
    this.room = room;
    this.wiring = wiring;
  }

  synchronized void relayMoved(Wiring.Channel relay, boolean on) {
    if (on) {
      closed.add(relay);
    } else {
      closed.remove(relay);
    }
    boolean supplied = wiring.master() == null || closed.contains(wiring.master());
    List<Charger> chargers = room.bench().chargers();
    for (int i = 0; i < chargers.size(); i++) {
      Wiring.Channel own = wiring.switches().get(chargers.get(i).id());
      if (relay.equals(own) || relay.equals(wiring.master())) {
        room.setPowered(i, supplied && closed.contains(own));
      }
    }
  }

  void attenuatorMoved(Wiring.Channel attenuator, double level) {
    List<Charger> chargers = room.bench().chargers();
    for (int i = 0; i < chargers.size(); i++) {
      if (attenuator.equals(wiring.attenuators().get(chargers.get(i).id()))) {
        room.setFoil(i, level);
      }
    }
  }

  private void carriageMoved(String deviceId, Position position) {
    boolean hasZAxis =
        Drivers.travelOf(Objects.requireNonNull(wiring.devices().get(deviceId)))
            .map(Travel::heights)
            .isPresent();
    wiring
        .positioners()
        .forEach(
            (meterId, carrier) -> {
              if (carrier.equals(deviceId)) {
                room.carryMeter(meterId, position.point(), hasZAxis ? position.heightM() : null);
              }
            });
  }

  void switchedByHand(Prompt.SetSwitch prompt) {
    wiring
        .devices()
        .forEach(
            (id, spec) -> {
              if (Drivers.addressOf(spec) instanceof Address.ByHand) {
                Drivers.outputIds(wiring, id).entrySet().stream()
                    .filter(output -> prompt.outputIds().contains(output.getValue()))
                    .forEach(
                        output -> relayMoved(new Wiring.Channel(id, output.getKey()), prompt.on()));
              }
            });
  }

  /** The cables on one device's outputs. */
  EmulatedWires.Listener of(String deviceId) {
    return new EmulatedWires.Listener() {
      @Override
      public void relayMoved(int channel, boolean on) {
        Cabling.this.relayMoved(new Wiring.Channel(deviceId, channel), on);
      }

      @Override
      public void levelChanged(int channel, double level) {
        attenuatorMoved(new Wiring.Channel(deviceId, channel), level);
      }

      @Override
      public void probeMoved(Position position) {
        carriageMoved(deviceId, position);
      }
    };
  }
}
