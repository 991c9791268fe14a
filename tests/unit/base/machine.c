// The memory limit of a batch job, in trees of files that are laid out as the kernel's are.
#include "check.h"

#include "base/files.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const char *path, *text;
} KernelFile;

static size_t limit_with(const char *membership, const KernelFile *files, size_t count) {
    char root[] = "/tmp/augkwp-cgroup-XXXXXX";
    assert_non_null(mkdtemp(root));
    for (size_t i = 0; i < count; i++) {
        char *path = text_format("%s/%s", root, files[i].path), *folder = path_folder(path);
        Error error;
        Draft draft;
        assert_true(folder_create(folder, &error) && draft_open(&draft, path, &error));
        fputs(files[i].text, draft.stream);
        assert_true(draft_commit(&draft, &error));
        free(folder);
    }
    size_t limit = control_group_limit(membership, root);
    for (size_t i = 0; i < count; i++) {
        char *path = text_format("%s/%s", root, files[i].path);
        while (strlen(path) >= strlen(root) && remove(path) == 0)
            *strrchr(path, '/') = '\0';
        free(path);
    }
    return limit;
}

TEST(version_1_has_the_limit_on_the_job_above_the_step) {
    const KernelFile files[] = {
        {"memory/memory.limit_in_bytes", "9223372036854771712\n"},
        {"memory/slurm/job_7/memory.limit_in_bytes", "4000000000\n"},
        {"memory/slurm/job_7/step_0/memory.limit_in_bytes", "9223372036854771712\n"},
        {"memory/other/memory.limit_in_bytes", "5\n"}};
    assert_int_equal(limit_with("10:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/\n",
                                files, LENGTH(files)),
                     4000000000);
}

TEST(version_2_has_the_least_limit_of_any_level) {
    const KernelFile files[] = {{"job/memory.max", "3000\n"},
                                {"job/step/memory.max", "7000\n"},
                                {"job/step/task/memory.max", "max\n"}};
    assert_int_equal(limit_with("0::/job/step/task\n", files, LENGTH(files)), 3000);
    assert_true(limit_with("0::/elsewhere\n", files, LENGTH(files)) == SIZE_MAX);
}

TEST(a_container_sees_its_own_group_as_the_root) {
    const KernelFile files[] = {{"memory/memory.limit_in_bytes", "2000\n"}};
    assert_int_equal(limit_with("3:memory:/docker/abc", files, LENGTH(files)), 2000);
}

RUN_TESTS(cmocka_unit_test(version_1_has_the_limit_on_the_job_above_the_step),
          cmocka_unit_test(version_2_has_the_least_limit_of_any_level),
          cmocka_unit_test(a_container_sees_its_own_group_as_the_root))
