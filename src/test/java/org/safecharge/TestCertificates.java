package org.safecharge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;

/** Makes certificates with OpenSSL, as the manual tells users to. */
public final class TestCertificates {
  private TestCertificates() {}

  /** Writes NAME.pem and NAME.key. Without options the certificate signs itself. */
  public static void make(Path folder, String name, String options)
      throws IOException, InterruptedException {
    String request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
    String files = " -subj /CN=" + name + " -keyout " + name + ".key -out " + name + ".pem";
    SystemTools.Result result = SystemTools.run(folder, "openssl", request + files + options);
    assertThat(result.status()).as(result.output()).isZero();
  }
}
