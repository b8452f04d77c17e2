/**
 * Schedulability, and the shields that keep hard deadlines whatever an agent does. They work from a
 * system's structure, and never see a probability.
 */
package org.safesched.shields;
