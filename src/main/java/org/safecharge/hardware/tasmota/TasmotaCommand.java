package org.safecharge.hardware.tasmota;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.hardware.OutputState;

/** One Tasmota command, and how to tell its result from others. An empty payload asks. */
record TasmotaCommand(
    String name, String payload, Predicate<JsonNode> isResult, boolean isAwaited) {
  /** Drops queued commands, whoever sent them. */
  static final TasmotaCommand CLEAR_BACKLOG =
      new TasmotaCommand("Backlog", "", result -> result.has("Backlog"));

  /** Other values restore the relay after a power cut, lock it on, or invert the timer. */
  static final TasmotaCommand BOOT_OFF =
      new TasmotaCommand("PowerOnState", "0", result -> number(result.path("PowerOnState")) == 0);

  static final TasmotaCommand ASK_POWER_ON_STATE =
      new TasmotaCommand("PowerOnState", "", result -> result.has("PowerOnState"));
  static final TasmotaCommand ASK_STATE_TEXT =
      new TasmotaCommand(
          "StateText", "", result -> result.has("StateText1") && result.has("StateText2"));
  static final TasmotaCommand ASK_STATE =
      new TasmotaCommand("State", "", result -> result.has("Uptime"));

  private static final Pattern LEADING_NUMBER = Pattern.compile("\\d{1,5}");

  private TasmotaCommand(String name, String payload, Predicate<JsonNode> isResult) {
    this(name, payload, isResult, true);
  }

  /** Digits mean the same whatever StateText says. */
  static TasmotaCommand power(int channel, boolean on) {
    return new TasmotaCommand(
        "POWER" + channel,
        on ? "1" : "0",
        result -> !result.has("Uptime") && !field(result, "POWER", channel).isMissingNode());
  }

  static TasmotaCommand setPulseTime(int channel, int tenths) {
    return new TasmotaCommand(
        "PulseTime" + channel,
        String.valueOf(tenths),
        result -> pulseSetting(result, channel) == tenths);
  }

  static TasmotaCommand askPulseTime(int channel) {
    return new TasmotaCommand(
        "PulseTime" + channel, "", result -> pulseSetting(result, channel) >= 0);
  }

  /** For a command that is confirmed by a later one of its batch. */
  TasmotaCommand unawaited() {
    return new TasmotaCommand(name, payload, isResult, false);
  }

  /** A relay's state, from the results of {@link #ASK_STATE_TEXT} and {@link #ASK_STATE}. */
  static OutputState relayState(JsonNode stateText, JsonNode state, int channel) {
    JsonNode word = field(state, "POWER", channel);
    boolean off = word.equals(stateText.get("StateText1"));
    boolean on = word.equals(stateText.get("StateText2"));
    return on == off ? OutputState.UNKNOWN : OutputState.of(on);
  }

  static int remainingTenths(JsonNode result, int channel) {
    return field(result, "PulseTime", channel).path("Remaining").asInt();
  }

  /** Old firmware gives the setting alone, and not what remains of it. */
  private static int pulseSetting(JsonNode result, int channel) {
    JsonNode pulse = field(result, "PulseTime", channel);
    return number(pulse.isObject() ? pulse.path("Set") : pulse);
  }

  /** A plug with one relay leaves the number out. */
  private static JsonNode field(JsonNode result, String name, int channel) {
    return result.path(channel == 1 && result.has(name) ? name : name + channel);
  }

  /** Gives -1 when there is no number. */
  private static int number(JsonNode value) {
    Matcher digits = LEADING_NUMBER.matcher(value.asText());
    return digits.lookingAt() ? Integer.parseInt(digits.group()) : -1;
  }

  @Override
  public String toString() {
    return (name + " " + payload).strip();
  }
}
