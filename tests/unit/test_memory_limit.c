/* The caps of control groups, on copies of what /proc and /sys show. */
#include "base/memory_limit.h"
#include "support.h"

#include <math.h>

#define MOUNT_2 "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate\n"
#define NO_CAP_1 "9223372036854771712\n"

static void put(const char *name, const char *text)
{
    g_autofree char *path = support_path(name);
    g_autofree char *folder = g_path_get_dirname(path);

    g_mkdir_with_parents(folder, 0700);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static double cap(void)
{
    g_autofree char *root = support_path(".");

    return limit_memory_of_control_groups(root);
}

static void test_slurm_job_in_version_2(void)
{
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" MOUNT_2);
    put("proc/self/cgroup", "0::/slurm/job_7/step_0/task_0\n");
    put("sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max", "max\n");
    put("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
    g_assert_true(isinf(cap()));
    put("sys/fs/cgroup/slurm/memory.max", "64000000000\n");
    put("sys/fs/cgroup/slurm/job_7/memory.max", "4000000000\n");
    put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "8000000000\n");
    g_assert_cmpfloat(cap(), ==, 4e9);
}

static void test_slurm_job_in_version_1(void)
{
    put("proc/self/mountinfo", "30 25 0:26 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
                               "31 25 0:27 / /sys/fs/cgroup/cpu rw shared:3 - cgroup cgroup rw,cpu\n"
                               "32 25 0:28 / /cgroup\\040v1 rw shared:4 - cgroup cgroup rw,memory,pids\n");
    put("proc/self/cgroup", "5:cpu:/other\n4:memory,pids:/slurm/job_7/step_0\n0::/\n");
    put("cgroup v1/memory.limit_in_bytes", NO_CAP_1);
    put("cgroup v1/other/memory.limit_in_bytes", "1000\n");
    put("cgroup v1/slurm/job_7/memory.limit_in_bytes", "3000000000\n");
    put("cgroup v1/slurm/job_7/step_0/memory.limit_in_bytes", NO_CAP_1);
    g_assert_cmpfloat(cap(), ==, 3e9);
}

static void test_container_with_its_own_root(void)
{
    put("proc/self/mountinfo", MOUNT_2);
    put("proc/self/cgroup", "0::/\n");
    put("sys/fs/cgroup/memory.max", "2000000000\n");
    g_assert_cmpfloat(cap(), ==, 2e9);
}

static void test_container_that_mounts_a_branch(void)
{
    put("proc/self/mountinfo", "32 25 0:28 /box/a1 /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n");
    put("proc/self/cgroup", "4:memory:/box/a1/job\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000000000\n");
    put("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1000000000\n");
    g_assert_cmpfloat(cap(), ==, 1e9);
}

static void test_no_control_groups(void)
{
    g_assert_true(isinf(cap()));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/memory-limit/slurm-job-in-version-2", test_slurm_job_in_version_2);
    g_test_add_func("/memory-limit/slurm-job-in-version-1", test_slurm_job_in_version_1);
    g_test_add_func("/memory-limit/container-with-its-own-root", test_container_with_its_own_root);
    g_test_add_func("/memory-limit/container-that-mounts-a-branch", test_container_that_mounts_a_branch);
    g_test_add_func("/memory-limit/no-control-groups", test_no_control_groups);
    return g_test_run();
}
