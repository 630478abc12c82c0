package org.safecharge.benchmark.live;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.safecharge.benchmark.harness.ChildJvm;
import org.safecharge.benchmark.harness.ChildProcess;

/** The daemon's peer, in a process of its own: a Paho client that never looks at a payload. */
final class BareSubscriber implements MqttCallback {
  /** A bench that the daemon does not listen to, with a name as long as its own. */
  static final String BENCH_NAME = "safecharge-bare-peer";

  private final Runnable onMessage;

  private BareSubscriber(Runnable onMessage) {
    this.onMessage = onMessage;
  }

  /** Subscribes at QoS 1, as the journal's connection does, and prints a line for each batch. */
  static ChildProcess counting(String brokerUrl, String topic, int batch, Path folder)
      throws IOException, InterruptedException {
    return start(folder, brokerUrl, topic, "count", Integer.toString(batch));
  }

  /** Subscribes at QoS 0, as the urgent connection does, and writes "all off" for each message. */
  static ChildProcess switching(String brokerUrl, String topic, String port, Path folder)
      throws IOException, InterruptedException {
    return start(folder, brokerUrl, topic, "switch", port);
  }

  private static ChildProcess start(Path folder, String... arguments)
      throws IOException, InterruptedException {
    ChildProcess process =
        new ChildProcess(
            ChildJvm.running(BareSubscriber.class.getName(), List.of(), arguments),
            folder.resolve("peer.log"));
    try {
      process.nextLine();
      return process;
    } catch (IOException | InterruptedException e) {
      process.close();
      throw e;
    }
  }

  public static void main(String[] arguments) throws IOException, MqttException {
    boolean counts = arguments[2].equals("count");
    MqttClient client =
        new MqttClient(
            arguments[0], "bare" + ProcessHandle.current().pid(), new MemoryPersistence());
    client.setCallback(
        new BareSubscriber(
            counts ? counter(Integer.parseInt(arguments[3])) : switcher(arguments[3])));
    client.connect();
    client.subscribe(arguments[1], counts ? 1 : 0);
    System.out.println("subscribed");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  private static Runnable counter(int batch) {
    AtomicLong count = new AtomicLong();
    return () -> {
      if (count.incrementAndGet() % batch == 0) {
        System.out.println(count);
      }
    };
  }

  private static Runnable switcher(String path) throws IOException {
    SerialPort port = SerialPort.getCommPort(path);
    if (!port.openPort()) {
      throw new IOException("cannot open " + path);
    }
    byte[] command = TimedBoard.ALL_OFF.getBytes(StandardCharsets.US_ASCII);
    byte[] echo = new byte[1024];
    return () -> {
      port.writeBytes(command, command.length);
      port.readBytes(echo, echo.length);
    };
  }

  @Override
  public void messageArrived(String topic, MqttMessage message) {
    onMessage.run();
  }

  @Override
  public void connectionLost(Throwable cause) {
    System.err.println("the bare subscriber lost its broker: " + cause);
    System.exit(1);
  }

  @Override
  public void deliveryComplete(IMqttDeliveryToken token) {}
}
