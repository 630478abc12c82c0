package org.safecharge.benchmark.live;

import java.io.IOException;

/**
 * The broker that a daemon is measured on.
 *
 * @param name as the table shows it
 * @param mqttYaml the value of the bench file's {@code mqtt} key
 */
record BrokerChoice(String name, String mqttYaml) {
  static BrokerChoice embedded() throws IOException {
    return new BrokerChoice("embedded broker", "{port: " + LocalMosquitto.freePort() + "}");
  }

  static BrokerChoice at(String name, String url) {
    return new BrokerChoice(name, "{url: \"" + url + "\"}");
  }
}
