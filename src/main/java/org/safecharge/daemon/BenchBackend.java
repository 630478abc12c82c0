package org.safecharge.daemon;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.safecharge.daemon.intake.DeviceBus;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Pace;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Wiring;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Latch;
import org.safecharge.simulation.VirtualBench;

/** The one place that picks real or simulated. Nothing past it can tell which it got. */
final class BenchBackend implements AutoCloseable {
  private final Wiring wiring;
  private final Operator operator;
  private final MqttSettings mqtt;
  private final @Nullable VirtualBench virtualBench;
  private final UnaryOperator<Connections> reroute;
  private @Nullable DeviceBus deviceBus;

  BenchBackend(Mode mode, BenchSetup setup, Operator person) {
    MqttSettings given = setup.wiring().mqtt();
    reroute =
        mode instanceof Mode.Rerouted rerouted ? rerouted.reroute() : UnaryOperator.identity();
    if (mode instanceof Mode.Simulated simulated) {
      virtualBench = new VirtualBench(setup.stated(), setup.wiring(), simulated.seed());
      wiring = virtualBench.wiring();
      operator =
          simulated.personAnswers()
              ? following(person, virtualBench.operator())
              : virtualBench.operator();
      mqtt =
          simulated.lasting() && given.url() == null ? onLoopback(given) : MqttSettings.embedded(0);
    } else {
      virtualBench = null;
      wiring = setup.wiring();
      operator = person;
      mqtt = given;
    }
  }

  /** Keeps the login and TLS, but no real node on the network may report into a simulation. */
  private static MqttSettings onLoopback(MqttSettings given) {
    MqttSettings.Listener listener = given.listener();
    String host = (listener.isLoopback() ? listener : MqttSettings.Listener.LOOPBACK).host();
    return new MqttSettings(
        null,
        given.port(),
        given.login(),
        given.tls(),
        List.of(),
        new MqttSettings.Listener(host, listener.identity(), listener.plainPort()));
  }

  /** The virtual operator does what the person says is done. */
  private static Operator following(Operator person, Operator virtual) {
    return prompt -> {
      Answer answer = person.ask(prompt);
      if (prompt instanceof Prompt.MoveMeter && answer instanceof Answer.Value) {
        virtual.ask(prompt);
      }
      return answer instanceof Answer.Done ? virtual.ask(prompt) : answer;
    };
  }

  /** How drivers reach their devices. The broker may be down. */
  Connections connections(String brokerUrl) {
    if (virtualBench != null) {
      return virtualBench.connections().with(operator);
    }
    if (deviceBus == null) {
      deviceBus = new DeviceBus(mqtt, brokerUrl);
    }
    return reroute.apply(Connections.real().with(deviceBus).with(operator));
  }

  Wiring wiring() {
    return wiring;
  }

  Operator operator() {
    return operator;
  }

  Pace pace() {
    return virtualBench == null ? Pace.REAL_TIME : virtualBench.pace();
  }

  MqttSettings mqtt() {
    return mqtt;
  }

  static Latch latch(Mode mode, DataFolder data) throws IOException {
    if (mode instanceof Mode.Simulated simulated) {
      return simulated.lasting() ? data.latch(true) : Latch.inMemory();
    }
    return data.latch(false);
  }

  @Nullable VirtualBench virtualBench() {
    return virtualBench;
  }

  boolean simulated() {
    return virtualBench != null;
  }

  @Override
  public void close() {
    if (deviceBus != null) {
      deviceBus.close();
    }
    if (virtualBench != null) {
      virtualBench.close();
    }
  }
}
