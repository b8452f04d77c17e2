package org.safesched.shields.internal;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.safesched.env.TaskStructure;

/**
 * Bounds the longest gap that periodic hard tasks can leave, from the way that their arrivals line
 * up.
 *
 * <p>Let a soft job start just after some arrival. Take a window from that arrival or an earlier
 * one to the deadline of a job yet to arrive. The window must hold the soft job, at least the
 * shortest time of each job that has arrived in it and is due in it, and the longest time of each
 * that is yet to arrive and is due in it. The least that any such window leaves bounds the gap
 * there.
 */
final class PeriodicGaps {
  private static final int MOST_JOBS = 2_000;
  private static final int JOBS_AROUND = 48;

  private record Job(long arrival, long due, long least, long most) {}

  private PeriodicGaps() {}

  /** Returns ticks that no gap exceeds once every task has begun, or a huge number. */
  static long longest(List<Load> loads) {
    // Leaving a task out only loosens the bound, so the slow ones go if the cycle gets long.
    List<Load> taken = new ArrayList<>();
    long cycle = 1;
    long jobs = 0;
    for (Load load : loads.stream().sorted(Comparator.comparingLong(Load::period)).toList()) {
      long shared = BigInteger.valueOf(cycle).gcd(BigInteger.valueOf(load.period())).longValue();
      long more = jobs * (load.period() / shared) + cycle / shared;
      TaskStructure task = load.task();
      if (task.hard() && task.interarrival().size() == 1 && !task.sporadic() && more <= MOST_JOBS) {
        taken.add(load);
        cycle *= load.period() / shared;
        jobs = more;
      }
    }
    List<Job> all = jobs(taken, cycle);
    long longest = all.isEmpty() ? Demand.ENDLESS : 0;
    for (int last = 0; last < all.size(); last++) {
      if (job(all, last + 1, cycle).arrival > all.get(last).arrival) {
        longest = Math.max(longest, gapAfter(all, last, cycle));
      }
    }
    return longest;
  }

  /** Returns the jobs of one cycle, by arrival. */
  private static List<Job> jobs(List<Load> loads, long cycle) {
    List<Job> jobs = new ArrayList<>();
    for (Load load : loads) {
      TaskStructure task = load.task();
      long least = load.dispatch() + task.computation().min();
      for (long at = task.firstArrival() % load.period(); at < cycle; at += load.period()) {
        jobs.add(new Job(at, at + load.deadline(), least, load.cost()));
      }
    }
    jobs.sort(Comparator.comparingLong(Job::arrival));
    return jobs;
  }

  private static Job job(List<Job> jobs, int index, long cycle) {
    Job job = jobs.get(Math.floorMod(index, jobs.size()));
    long shift = Math.floorDiv(index, jobs.size()) * cycle;
    return new Job(job.arrival + shift, job.due + shift, job.least, job.most);
  }

  private static long gapAfter(List<Job> jobs, int last, long cycle) {
    List<Job> past = new ArrayList<>();
    List<Job> coming = new ArrayList<>();
    for (int k = 0; k < JOBS_AROUND; k++) {
      past.add(job(jobs, last - k, cycle));
      coming.add(job(jobs, last + 1 + k, cycle));
    }
    coming.sort(Comparator.comparingLong(Job::due));
    long gap = Demand.ENDLESS;
    long ahead = 0;
    for (Job end : coming) {
      ahead += end.most;
      long behind = 0;
      for (Job start : past) {
        behind += start.due <= end.due ? start.least : 0;
        gap = Math.min(gap, end.due - start.arrival - behind - ahead);
      }
    }
    return gap;
  }
}
