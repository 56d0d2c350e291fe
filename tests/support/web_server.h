#pragma once

#include <QBuffer>
#include <QElapsedTimer>
#include <QImage>
#include <QTcpServer>
#include <QTcpSocket>
#include <QThread>

#include <atomic>
#include <future>

namespace tl::test {

/// A web server on loopback, in a thread of its own. It takes one request at a time.
class WebServer {
public:
  struct Answer {
    int status = 200;
    QByteArray body = {};
    QByteArray headers = "Content-Type: image/png\r\n";
    int missingBytes = 0; ///< The connection ends so much sooner than announced.
  };

  /// `answer` gets the path with its query, on the server's thread.
  explicit WebServer(const std::function<Answer(const QString &)> &answer) {
    std::promise<int> port;
    mThread.reset(QThread::create([this, answer, &port] {
      QTcpServer server;
      port.set_value(server.listen(QHostAddress::LocalHost) ? server.serverPort() : 0);
      while (!mIsStopped) {
        if (server.hasPendingConnections() || server.waitForNewConnection(20))
          serve(*std::unique_ptr<QTcpSocket>(server.nextPendingConnection()), answer);
      }
    }));
    mThread->start();
    mPort = port.get_future().get();
  }
  ~WebServer() {
    mIsStopped = true;
    mThread->wait();
  }
  WebServer(const WebServer &) = delete;
  WebServer &operator=(const WebServer &) = delete;

  QString address() const { return QString("http://127.0.0.1:%1").arg(mPort); }

  static QByteArray png(const QColor &color, QSize size = {256, 256}) {
    QImage image(size, QImage::Format_RGB32);
    image.fill(color);
    QBuffer bytes;
    image.save(&bytes, "PNG");
    return bytes.data();
  }

private:
  static void serve(QTcpSocket &socket, const std::function<Answer(const QString &)> &answer) {
    QByteArray request;
    while (!request.contains("\r\n\r\n") && socket.waitForReadyRead(200))
      request += socket.readAll();
    if (request.isEmpty())
      return;
    const Answer given = answer(QString(request).section(' ', 1, 1));
    socket.write("HTTP/1.1 " + QByteArray::number(given.status) + " Status\r\n" + given.headers +
                 "Cache-Control: no-store\r\nConnection: close\r\nContent-Length: " +
                 QByteArray::number(given.body.size() + given.missingBytes) + "\r\n\r\n" + given.body);
    socket.disconnectFromHost();
    if (socket.state() != QAbstractSocket::UnconnectedState)
      socket.waitForDisconnected(1000);
  }

  std::unique_ptr<QThread> mThread;
  std::atomic<bool> mIsStopped = false;
  int mPort = 0;
};

} // namespace tl::test
