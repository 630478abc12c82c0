package org.safecharge.hardware;

import java.io.IOException;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.model.DeviceSpec;
import org.safecharge.simulation.TasmotaEmulator;
import org.safecharge.telemetry.Mosquitto;

/** A power strip and its driver, each a client of a real Mosquitto. */
final class TasmotaStand extends SwitchStand.Remote {
  private final Mosquitto broker = Mosquitto.start("set_tcp_nodelay true");
  private final TasmotaEmulator strip = new TasmotaEmulator("strip", 3, nanos::get);
  private final MqttBus driverSide = new MqttBus(broker.url());
  private MqttBus stripSide;

  TasmotaStand() throws IOException {
    super(1, 3);
    plugIn();
  }

  String brokerUrl() {
    return broker.url();
  }

  @Override
  DeviceSpec spec() {
    return new DeviceSpec.Tasmota("strip");
  }

  @Override
  Connections connections() {
    return Connections.real().with(driverSide);
  }

  @Override
  Relays relays() {
    return strip;
  }

  @Override
  void unplug() {
    stripSide.close();
  }

  @Override
  void plugIn() throws IOException {
    stripSide = new MqttBus(broker.url());
    strip.connect(stripSide);
  }

  @Override
  void checkTimers() {
    strip.checkTimers();
  }

  @Override
  public void close() throws IOException {
    super.close();
    driverSide.close();
    unplug();
    broker.close();
  }
}
