/**
 * The export to C. The library is written by hand, under {@code device/}, and reaches the jar as
 * resources. These classes choose its files, and generate its constants.
 */
package org.safesched.device.internal;
