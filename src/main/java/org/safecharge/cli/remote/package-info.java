/** Commands that talk to a running daemon over HTTP. */
package org.safecharge.cli.remote;
