@echo off
rem Starts Orrery on the Java of JAVA_HOME, or else the one on the PATH. JAVA_OPTS adds JVM options.
setlocal
set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%java%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo orrery: Java 17 or later is needed, and "%java%" was not found 1>&2
exit /b 1

:run
"%java%" --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow -Djava.awt.headless=true -Dio.netty.leakDetection.level=disabled %JAVA_OPTS% -cp "%~dp0..\lib\*" dev.orrery.cli.Main %*
exit /b %ERRORLEVEL%
