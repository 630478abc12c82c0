package org.safecharge.hardware;

import java.io.IOException;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.tasmota.TasmotaEmulator;
import org.safecharge.hardware.tasmota.TasmotaSpec;
import org.safecharge.model.DeviceSpec;
import org.safecharge.telemetry.Mosquitto;

/** A power strip and its driver, each a client of a real Mosquitto. */
public final class TasmotaStand extends SwitchStand.Remote {
  private final Mosquitto broker = Mosquitto.start("set_tcp_nodelay true");
  private final TasmotaEmulator strip = new TasmotaEmulator("strip", 3, nanos::get);
  private final MqttBus driverSide = new MqttBus(broker.url());
  private MqttBus stripSide;

  public TasmotaStand() throws IOException {
    super(1, 3);
    plugIn();
  }

  public String brokerUrl() {
    return broker.url();
  }

  @Override
  DeviceSpec spec() {
    return new TasmotaSpec("strip");
  }

  @Override
  Connections connections() {
    return Connections.real().with(driverSide);
  }

  @Override
  public Relays relays() {
    return strip;
  }

  @Override
  public void unplug() {
    stripSide.close();
  }

  @Override
  public void plugIn() throws IOException {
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
