package org.safecharge.hardware.tasmota;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.Permit;

/**
 * Commands and results with one Tasmota device. Results carry no request id, so one counts only if
 * it is not retained and arrives after its command was sent.
 */
final class TasmotaDialogue {
  private static final Duration REPLY_TIMEOUT = Duration.ofMillis(700);
  private static final Duration POLL_INTERVAL = Duration.ofMillis(10);
  private static final int ATTEMPTS = 2;

  /** A plug may still be joining a broker that has only just started. */
  private static final int FIRST_CONTACT_ATTEMPTS = 4;

  private static final int MAX_RESULT_CHARS = 2048;
  private static final int MAX_WAITING_RESULTS = 64;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String topic;
  private final MessageBus broker;
  private final BlockingQueue<String> results = new LinkedBlockingQueue<>(MAX_WAITING_RESULTS);
  private boolean subscribed;
  private boolean everAsked;
  private boolean mayHaveLateResults;

  TasmotaDialogue(String topic, MessageBus broker) {
    this.topic = topic;
    this.broker = broker;
  }

  /** For commands that are safe to repeat: see {@link #exchangeOnce}. */
  List<JsonNode> exchange(List<TasmotaCommand> singly, List<TasmotaCommand> batch)
      throws DeviceException {
    int attempts = everAsked ? ATTEMPTS : FIRST_CONTACT_ATTEMPTS;
    everAsked = true;
    return exchange(singly, batch, attempts);
  }

  /**
   * Sends some commands in a packet each and then a batch in one, without waiting in between. The
   * device queues a batch, and a later packet can overtake it, so "on" never belongs in one.
   *
   * @return the results of the awaited commands, in order
   */
  List<JsonNode> exchangeOnce(List<TasmotaCommand> singly, List<TasmotaCommand> batch)
      throws DeviceException {
    return exchange(singly, batch, 1);
  }

  /** Whether results of the last exchange may yet arrive, because it was repeated or cut short. */
  boolean mayHaveLateResults() {
    return mayHaveLateResults;
  }

  private List<JsonNode> exchange(
      List<TasmotaCommand> singly, List<TasmotaCommand> batch, int attempts)
      throws DeviceException {
    List<TasmotaCommand> awaited =
        Stream.concat(singly.stream(), batch.stream()).filter(TasmotaCommand::isAwaited).toList();
    List<JsonNode> answers = List.of();
    mayHaveLateResults = true;
    for (int attempt = 0; attempt < attempts; attempt++) {
      send(singly, batch);
      answers = awaitResults(awaited);
      if (answers.size() == awaited.size()) {
        mayHaveLateResults = attempt > 0;
        return answers;
      }
    }
    throw failure(
        "\""
            + awaited.get(answers.size())
            + "\" was not confirmed on stat/"
            + topic
            + "/RESULT; check that the plug is on this broker, and its topic and channel");
  }

  private void send(List<TasmotaCommand> singly, List<TasmotaCommand> batch)
      throws DeviceException {
    try {
      if (!subscribed) {
        broker.subscribe("stat/" + topic + "/RESULT", this::onResult);
        subscribed = true;
      }
      results.clear();
      for (TasmotaCommand command : singly) {
        broker.publish("cmnd/" + topic + "/" + command.name(), command.payload());
      }
      broker.publish(
          "cmnd/" + topic + "/Backlog0",
          batch.stream().map(TasmotaCommand::toString).collect(Collectors.joining(";")));
    } catch (IOException e) {
      throw new DeviceException(this + ": " + e.getMessage(), e);
    }
  }

  DeviceException failure(String cause) {
    return new DeviceException(this + ": " + cause);
  }

  private void onResult(String payload, boolean retained) {
    if (!retained && payload.length() <= MAX_RESULT_CHARS) {
      while (!results.offer(payload)) {
        results.poll();
      }
    }
  }

  /** Waits through interrupts, because an interrupted thread must still be able to switch off. */
  private List<JsonNode> awaitResults(List<TasmotaCommand> commands) {
    long deadline = System.nanoTime() + REPLY_TIMEOUT.toNanos();
    boolean interrupted = false;
    List<JsonNode> answers = new ArrayList<>();
    try {
      while (answers.size() < commands.size() && deadline - System.nanoTime() > 0) {
        Permit.check();
        try {
          Optional.ofNullable(results.poll(POLL_INTERVAL.toNanos(), TimeUnit.NANOSECONDS))
              .flatMap(TasmotaDialogue::parse)
              .filter(commands.get(answers.size()).isResult())
              .ifPresent(answers::add);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    return answers;
  }

  private static Optional<JsonNode> parse(String result) {
    try {
      return Optional.of(JSON.readTree(result));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return "Tasmota plug " + topic;
  }
}
