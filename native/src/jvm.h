/* The few functions of JNI that the kernel uses. The specification fixes their places in the JVM's tables, so this
 * needs neither a JDK nor a C library for the platform that it is built for. */
#ifndef BXOR_JVM_H
#define BXOR_JVM_H

#include <stdint.h>

typedef void jni_function(void);
/* A JavaVM or a JNIEnv. */
typedef jni_function *const *const *jni_table;
typedef void *jobject;

enum { JNI_VERSION = 0x00010008, JNI_FAILED = -1 };

struct jni_method {
    const char *name, *signature;
    jni_function *function;
};

#define JNI_CALL(table, index, result, ...) ((result(*)(jni_table, __VA_ARGS__))(*table)[index])

#define GetEnv(vm, ...) JNI_CALL(vm, 6, int32_t, jni_table *, int32_t)(vm, __VA_ARGS__)

#define FindClass(env, ...) JNI_CALL(env, 6, jobject, const char *)(env, __VA_ARGS__)
#define EnsureLocalCapacity(env, ...) JNI_CALL(env, 26, int32_t, int32_t)(env, __VA_ARGS__)
#define GetFieldID(env, ...) JNI_CALL(env, 94, void *, jobject, const char *, const char *)(env, __VA_ARGS__)
#define SetBooleanField(env, ...) JNI_CALL(env, 105, void, jobject, void *, uint8_t)(env, __VA_ARGS__)
#define GetStaticMethodID(env, ...) JNI_CALL(env, 113, void *, jobject, const char *, const char *)(env, __VA_ARGS__)
#define CallStaticObjectMethodA(env, ...) JNI_CALL(env, 116, jobject, jobject, void *, jobject *)(env, __VA_ARGS__)
#define NewStringUTF(env, ...) JNI_CALL(env, 167, jobject, const char *)(env, __VA_ARGS__)
#define GetStringUTFChars(env, ...) JNI_CALL(env, 169, const char *, jobject, uint8_t *)(env, __VA_ARGS__)
#define ReleaseStringUTFChars(env, ...) JNI_CALL(env, 170, void, jobject, const char *)(env, __VA_ARGS__)
#define GetObjectArrayElement(env, ...) JNI_CALL(env, 173, jobject, jobject, int32_t)(env, __VA_ARGS__)
#define RegisterNatives(env, ...)                                                                                      \
    JNI_CALL(env, 215, int32_t, jobject, const struct jni_method *, int32_t)(env, __VA_ARGS__)
#define GetPrimitiveArrayCritical(env, ...) JNI_CALL(env, 222, void *, jobject, uint8_t *)(env, __VA_ARGS__)
#define ReleasePrimitiveArrayCritical(env, ...) JNI_CALL(env, 223, void, jobject, void *, int32_t)(env, __VA_ARGS__)
#define ExceptionCheck(env) ((uint8_t (*)(jni_table))(*env)[228])(env)
#define NewDirectByteBuffer(env, ...) JNI_CALL(env, 229, jobject, void *, int64_t)(env, __VA_ARGS__)

#endif
