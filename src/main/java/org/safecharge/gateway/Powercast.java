package org.safecharge.gateway;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;

/** The access point of the Powercast P2110-EVAL-01 kit, which only talks. */
public final class Powercast implements Instrument {
  public static final int MAX_NODE = 7;

  private static final Duration READ_TIME = Duration.ofMillis(100);

  private final Map<Integer, String> idsByNumber;

  public Powercast(Map<Integer, String> idsByNumber) {
    this.idsByNumber = Map.copyOf(idsByNumber);
  }

  @Override
  public int usualBaud() {
    return 19_200;
  }

  @Override
  public Session start(SerialLink link, Tally tally) {
    PowercastParser parser = new PowercastParser(tally);
    return new Session() {
      @Override
      public List<InstrumentSample> read() throws IOException {
        return parser.add(link.read(READ_TIME)).stream()
            .flatMap(packet -> sampleOf(packet, tally).stream())
            .toList();
      }

      @Override
      public void skipBacklog() throws IOException {
        link.discardInput();
        parser.forgetPartialPacket();
      }

      @Override
      public void close() {}
    };
  }

  private Optional<InstrumentSample> sampleOf(PowercastParser.Packet packet, Tally tally) {
    String subject = "node " + packet.node();
    String id = idsByNumber.get(packet.node());
    if (id == null) {
      tally.add(Tally.Count.UNMAPPED, 1);
      tally.tell(
          subject,
          "Heard "
              + subject
              + ", which has no id; add --node "
              + packet.node()
              + "=ID to publish it");
      return Optional.empty();
    }
    tally.tell(subject, "Heard " + subject + ", which is " + id);
    Censoring censoring = packet.powerMw().isPresent() ? Censoring.EXACT : Censoring.UNKNOWN;
    return Optional.of(
        new InstrumentSample(
            Reading.Kind.NODE_POWER, id, censoring, packet.powerMw().orElse(0), "mW"));
  }
}
